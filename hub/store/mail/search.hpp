// Stored mail, newest first and a page at a time. There is no text index: a search reads the messages.
#pragma once

#include "hub/store/mail/messages.hpp"

namespace hub {

// What a listing shows of a message. Text is UTF-8, and may hold control characters.
struct Heading {
    std::string from;  // with the address, if there is one
    std::string to;
    std::string subject;
    std::string id;  // its MSGID if it has one, else its Message-ID
    core::LocalTime written;
    core::Kind kind = core::Kind::message;
    bool is_private = false;

    static Heading of(const core::Message& message);
};

// Each text is UTF-8 and is looked for in any letter case; an empty one matches everything.
struct Search {
    std::optional<AreaKey> area;  // none: every area, and netmail
    std::string author;
    std::string subject;
    std::string text;
    std::string anywhere;              // in the author, the addressee, the subject or the text
    std::optional<MessageKey> before;  // the previous page's `next`
    std::uint64_t limit = 50;
    std::uint64_t max_scanned = UINT64_MAX;  // end the page after reading this many, even if it is empty
};

struct ListedMessage {
    MessageInfo info;
    Heading heading;
};

struct Page {
    std::vector<ListedMessage> messages;
    std::optional<MessageKey> next;  // none: this is the last page
};

}  // namespace hub
