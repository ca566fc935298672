// A message spelled in one style. It holds no offset, number or conference, so it serves every link of that style.
#pragma once

#include "core/mail/message.hpp"
#include "qwk/dialect.hpp"

namespace qwk {

struct PreparedMessage {
    Header header;
    std::string text;     // whole records; none for a poll or vote
    std::string section;  // its lines of HEADERS.DAT or VOTING.DAT

    // What it adds to the message file.
    [[nodiscard]] std::uint64_t size() const { return record_size + text.size(); }
};

// A post, poll or vote. QWK text goes out byte for byte where the style can carry it.
PreparedMessage prepare(const core::Message& message, const Style& style);

// `message.to.address` is the way onward from `receiver`; none if the addressee is there.
PreparedMessage prepare_netmail(const core::Message& message, const Style& style, const core::QwkId& receiver);

}  // namespace qwk
