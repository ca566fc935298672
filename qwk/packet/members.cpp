#include "qwk/packet/members.hpp"

#include "core/text/ascii.hpp"

namespace qwk {

bool is_standard_member(std::string_view name) {
    // The last is a stray that Mystic leaves in.
    return core::iequals_any(name, {"MESSAGES.DAT", "CONTROL.DAT", "DOOR.ID", "HEADERS.DAT", "VOTING.DAT",
                                    "NETFLAGS.DAT", "TOREADER.EXT", "TODOOR.EXT", "ATTXREF.DAT", "ATTACHED.LST",
                                    "NEWFILES.DAT", "SESSION.TXT", welcome_name, news_name, goodbye_name, "QLR.DAT"}) ||
           core::istarts_with(name, "BLT-") || core::iends_with(name, ".NDX") || core::iends_with(name, ".PNT") ||
           core::iends_with(name, ".PTR");
}

}  // namespace qwk
