// A core::Message of any format as a valid Internet message with LF line ends. Read again, it has the same
// fingerprint and IDs.
#pragma once

#include "core/mail/message.hpp"
#include "soup/article/address_book.hpp"

namespace soup {

struct ArticleStyle {
    const AddressBook& addresses;
    // For text that it can hold; other text is UTF-8. Without it, Internet text stays in the set that it came in.
    std::optional<core::Charset> charset;
    // For a system that will post or mail it: no Path, and no Cc that would have it mailed to others again.
    bool is_submission = false;
    // Without `charset`, text that Latin-1 can hold is written in it. Offline readers know nothing else.
    bool prefers_latin1 = false;
    // For the References of a message that brings none: the IDs above its parent, the root first.
    std::string ancestors;
};

// News if there is a `newsgroup`, else mail.
std::string write_article(const core::Message& message, std::string_view newsgroup, const ArticleStyle& style);

}  // namespace soup
