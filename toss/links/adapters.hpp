// Every adapter there is.
#pragma once

#include "toss/links/adapter.hpp"

namespace toss {

std::unique_ptr<Adapter> make_qwk_adapter(Hub& hub);             // qwk-node, qwk-hub, qwk-reader
std::unique_ptr<Adapter> make_soup_adapter(Hub& hub);            // soup-reader, soup-host
std::unique_ptr<Adapter> make_sendmail_adapter(Hub& hub);        // (sendmail)
std::unique_ptr<Adapter> make_fido_adapter(Hub& hub);            // fido
std::unique_ptr<Adapter> make_netmail_folder_adapter(Hub& hub);  // (netmail)
std::unique_ptr<Adapter> make_group_adapter(Hub& hub);           // (group), and incoming group files

}  // namespace toss
