#include "qwk/packet/members.hpp"

#include "core/text/ascii.hpp"

namespace qwk {

bool is_standard_member(std::string_view name) {
    // The last is a stray that Mystic leaves in.
    return core::is_among(name, {"MESSAGES.DAT", "CONTROL.DAT", "DOOR.ID", "HEADERS.DAT", "VOTING.DAT", "NETFLAGS.DAT",
                                 "TOREADER.EXT", "TODOOR.EXT", "ATTXREF.DAT", "ATTACHED.LST", "NEWFILES.DAT",
                                 "SESSION.TXT", welcome_name, news_name, goodbye_name, "QLR.DAT"}) ||
           core::starts_with(name, "BLT-") || core::ends_with(name, ".NDX") || core::ends_with(name, ".PNT") ||
           core::ends_with(name, ".PTR");
}

}  // namespace qwk
