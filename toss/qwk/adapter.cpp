#include "toss/adapters.hpp"
#include "toss/inspection.hpp"

namespace toss {

std::unique_ptr<Adapter> make_qwk_adapter(Hub&) {
    return nullptr;
}
bool inspect_qwk(const core::Contents&, Inspection&) {
    return false;
}

}  // namespace toss
