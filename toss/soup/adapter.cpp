#include "toss/adapters.hpp"
#include "toss/inspection.hpp"

namespace toss {

std::unique_ptr<Adapter> make_soup_adapter(Hub&) {
    return nullptr;
}
std::unique_ptr<Adapter> make_sendmail_adapter(Hub&) {
    return nullptr;
}
std::unique_ptr<Adapter> make_group_adapter(Hub&) {
    return nullptr;
}
bool inspect_soup(const core::Contents&, Inspection&) {
    return false;
}

}  // namespace toss
