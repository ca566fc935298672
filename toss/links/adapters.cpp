#include "toss/links/adapters.hpp"

namespace toss {

// Each is defined in its format's folder.
using MakeAdapter = std::unique_ptr<Adapter>(Hub& hub);
MakeAdapter make_fido_adapter, make_netmail_folder_adapter, make_group_adapter, make_soup_adapter,
    make_sendmail_adapter, make_qwk_adapter;

// Each returns false, having done nothing, if the contents are not of its format.
using Inspect = bool(const core::Contents& contents, Inspection& inspection);
Inspect inspect_soup, inspect_fido, inspect_qwk;

std::vector<std::unique_ptr<Adapter>> make_adapters(Hub& hub) {
    std::vector<std::unique_ptr<Adapter>> adapters;
    // QWK comes last. Of two copies that wait together the first is kept, and a QWK copy may have lost IDs and letters.
    for (MakeAdapter* make : {make_fido_adapter, make_netmail_folder_adapter, make_group_adapter, make_soup_adapter,
                              make_sendmail_adapter, make_qwk_adapter})
        adapters.push_back(make(hub));
    return adapters;
}

bool inspect_contents(const core::Contents& contents, Inspection& inspection) {
    return inspect_soup(contents, inspection) || inspect_fido(contents, inspection) ||
           inspect_qwk(contents, inspection);
}

}  // namespace toss
