#include "toss/links/adapter.hpp"

namespace toss {

bool Adapter::publish(const hub::Link& /*link*/, hub::Staged& staged) {
    return !core::path_exists(staged.temporary) || core::rename_if_free(staged.temporary, staged.destination);
}

std::vector<std::string> Adapter::request_areas(const hub::Link& link, const AreaRequest& /*request*/) {
    throw core::UsageError(
        fmt::format("{} is a {}, and only an uplink or a Fido link takes requests; to change what it gets from us, "
                    "use \"qwkhub link subscribe\"",
                    link.name, link.kind->name));
}

const hub::Area* Adapter::area_named(const hub::Link& /*link*/, const std::string& name) const {
    return hub_.roster.area(core::AreaTag(name));
}

SetupNotes Adapter::setup_notes(const hub::Link& link) const {
    if (link.is_uplink() || !link.has_spool()) return {};
    const hub::Config& config = hub_.config;
    const std::string upload = link.kind->takes_any_upload_name ? "a reply packet" : config.incoming_name(link);
    return {
        (link.is_reader() ? core::printable(link.user) : "The sysop of " + link.name.str()) + " must enter:",
        {{"Hub ID", config.identity.id.str()},
         {"Packets", fmt::format("download {}, upload {}", config.outgoing_packet(link).filename().string(), upload)},
         {"Login", link.name.str()}}};
}

std::vector<Inbound> Adapter::spools() const {
    std::vector<Inbound> found;
    for (const hub::Link& link : hub_.roster.links()) {
        if (link.has_spool() && serves(link)) found.push_back({hub_.config.paths.in(link), "spool", &link});
    }
    return found;
}

}  // namespace toss
