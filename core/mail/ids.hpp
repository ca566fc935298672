// Message IDs. A message has an Internet Message-ID, a Fido MSGID, both or neither. Either kind can be
// spelled as the other and back without a table, so every gate makes the same ID and threads hold.
#pragma once

#include <string>
#include <string_view>

namespace core {

struct Ids {
    std::string internet;  // with its angle brackets
    std::string fido;      // "address serial"

    [[nodiscard]] bool empty() const { return internet.empty() && fido.empty(); }
    // As it came; the MSGID if it has both.
    [[nodiscard]] const std::string& either() const { return fido.empty() ? internet : fido; }

    // Its own ID of that kind, else the other one spelled as that kind; empty if it has none.
    [[nodiscard]] std::string as_internet() const;
    [[nodiscard]] std::string as_fido() const;

    // If the ID is a MSGID spelled as a Message-ID, or the reverse, turns it back.
    void to_native();

    // Whether a hub made the ID from the content, for a message that had none.
    [[nodiscard]] bool is_made() const;

    friend bool operator==(const Ids&, const Ids&) = default;
};

inline constexpr std::string_view made_id_suffix = "@made.invalid>";

}  // namespace core
