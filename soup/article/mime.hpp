// MIME's encodings, by way of GMime. Safe on any thread and on any bytes; what is too long or too deeply nested
// for GMime's stack is left undecoded rather than dropped.
#pragma once

#include <vector>

#include "core/os/time.hpp"
#include "core/problems.hpp"
#include "core/text/charset.hpp"

namespace soup {

struct Mailbox {
    std::string name;     // UTF-8
    std::string address;  // user@host, or whatever the author typed there
    friend bool operator==(const Mailbox&, const Mailbox&) = default;
};

// The mailboxes of an address field, with groups flattened.
std::vector<Mailbox> parse_mailboxes(std::string_view value);
// `address` must be valid.
std::string format_mailbox(const Mailbox& mailbox);

// Between UTF-8 and an unstructured field's value, with encoded words where it needs them.
std::string encode_text(std::string_view utf8);
std::string decode_text(std::string_view value);

std::optional<core::LocalTime> parse_unusual_date(std::string_view text);

// Unlabelled or wrongly labelled text: what is valid UTF-8 stays, other bytes are read as Windows-1252.
std::string guess_utf8(std::string_view bytes);

std::string encode_base64(std::string_view bytes);  // in lines, each with its LF
std::string decode_base64(std::string_view text);   // skips what does not belong
std::string encode_quoted_printable(std::string_view text);

// A Content-Disposition value.
std::string attachment_disposition(std::string_view file_name);

}  // namespace soup
