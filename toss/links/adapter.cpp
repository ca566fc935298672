#include "toss/links/adapter.hpp"

namespace toss {

bool Adapter::publish(const hub::Link& /*link*/, hub::Staged& staged) {
    return !core::path_exists(staged.temporary) || core::rename_if_free(staged.temporary, staged.destination);
}

std::vector<Inbound> Adapter::spools() const {
    std::vector<Inbound> found;
    for (const hub::Link& link : hub_.roster.links()) {
        if (link.has_spool() && serves(link.type)) found.push_back({hub_.config.paths.in(link), "spool", &link});
    }
    return found;
}

}  // namespace toss
