// An Internet message as a core::Message, its headers and MIME text decoded.
//
// Headers that the message has no field for become control lines. A body with more in it than plain text is also
// kept as it came (soup/article/original_body.hpp), for the links that speak MIME.
#pragma once

#include "core/limits.hpp"
#include "core/mail/message.hpp"
#include "soup/article/mime.hpp"
#include "soup/packet/encoding.hpp"

namespace soup {

enum class Source : std::uint8_t {
    provider,  // its headers are believed
    user,      // only harmless headers are read; the caller fills in the author
};

struct Article {
    // Addresses are as the headers give them; a mail's addressee is its first recipient.
    core::Message message;
    bool has_date = false;
    std::vector<std::string> newsgroups;
    std::vector<Mailbox> recipients;  // To, Cc and Bcc, each once

    // Sets a party from UTF-8, and widens the message's character set if it must.
    void set_author(core::Party party);
    void set_addressee(core::Party party);
};

struct ArticleContext {
    AreaKind kind;
    Source source;
    std::string_view place;  // for problems
    const core::Limits& limits;
    core::Problems& problems;
    std::optional<core::Charset> assumed;  // see MimeBody
};

// Any bytes make a message. Throws BadInput past `limits.control_lines`.
Article read_article(std::string_view text, const ArticleContext& context);

}  // namespace soup
