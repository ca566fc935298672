// A message's text without what links change freely: line ends, padding, and the marks that guard a line.
#pragma once

#include "core/mail/message.hpp"

namespace core {

enum class Colours : std::uint8_t {
    all,        // Ctrl-A codes become ANSI sequences
    ansi_only,  // Ctrl-A codes are removed
    none,       // so are the ANSI sequences that set a colour; those that move the cursor stay
};

// A tear, tag or origin line, without colours and in one spelling of its marks.
struct ClosingLine {
    enum class Role : std::uint8_t {
        relay,         // any gate may add it: a bare tear line, qwkhub's own lines, a tag line under an origin line
        origin,        // likewise
        program_tear,  // it names a program and its version, and an origin line follows
        signature,     // a QWK tag line, which only the author's own system adds
        text,          // "--- Ann 100" has the look of a tear line, but nothing shows that a program added it
    };

    std::u32string text;
    Role role = Role::text;
};

struct ComparableText {
    std::vector<std::u32string> lines;
    std::vector<ClosingLine> closing;
};

ComparableText comparable_text(const Message& message, Colours colours);

// The text above the closing lines, without white space or any ANSI sequence.
std::u32string bare_words(const Message& message);

// The address in the first origin line of the closing block. Gates add theirs below the author's.
// Null also if the line is plainly a gate's: it stands under a QWK tag line, or under qwkhub's tear line.
std::optional<FidoAddress> first_origin(const Message& message);

}  // namespace core
