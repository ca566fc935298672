#include "toss/adapters.hpp"
#include "toss/inspection.hpp"

namespace toss {

std::unique_ptr<Adapter> make_fido_adapter(Hub&) {
    return nullptr;
}
std::unique_ptr<Adapter> make_netmail_folder_adapter(Hub&) {
    return nullptr;
}
bool inspect_fido(const core::Contents&, Inspection&) {
    return false;
}

}  // namespace toss
