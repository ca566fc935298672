// Turns the body of a MIME message into plain text in which every word arrives, whatever the labels say.
// A part that is not text is named in its place.
#pragma once

#include "core/mail/message.hpp"
#include "core/problems.hpp"

namespace soup {

// The boundary of the multipart in which a hub sends a message's files. They come back as files, with the text as
// it was, so that the message is known again.
inline constexpr std::string_view attachments_boundary = "=_attached_files";

struct MimeBody {
    std::string_view type;      // the value of Content-Type
    std::string_view encoding;  // that of Content-Transfer-Encoding
    std::string_view bytes;
    std::optional<core::Charset> assumed;  // of 8-bit text without a label that is not UTF-8; none: Windows-1252

    // These as a header, a blank line and the bytes.
    [[nodiscard]] std::string entity() const;
};

struct BodyText {
    std::string text;  // with LF line ends
    core::Charset charset = core::Charset::utf8;
    std::vector<core::Attachment> attachments;
    bool is_whole = true;  // false if an Internet reader would get more from the body as it came
};

std::string unlabelled_in_utf8(std::string bytes, std::optional<core::Charset> assumed);

BodyText read_body(const MimeBody& body, std::string_view place, core::Problems& problems);

}  // namespace soup
