// Hashes by which a message is known again after any gate.
#pragma once

#include "core/mail/message.hpp"

namespace core {

enum class Hash : std::uint64_t {};
Hash hash_of(std::string_view bytes, Hash seed = {});

// A hash of text that ignores case, white space, colour codes and character set.
struct Digest {
    Hash loose_hash{};          // with one placeholder for every character that is not ASCII
    Hash letters{};             // of those characters
    std::uint32_t foreign = 0;  // a hash of where they stand

    // Equal, or the same text after character sets that lacked some of its letters.
    [[nodiscard]] bool matches(const Digest& other) const {
        return loose_hash == other.loose_hash && (letters == other.letters || foreign != other.foreign);
    }
};

struct Fingerprint {
    Digest text;   // the body without its closing block; for private mail, the addressee too
    Digest whole;  // that, the author, the minute, and the subject, as far as a QWK header holds them
};

Fingerprint fingerprint(const Message& message);
// A last line that has lost its letters can pass for a tag line. This is the fingerprint that the message had before.
std::optional<Fingerprint> fingerprint_before_loss(const Message& message);

// A link may spell "It’s…" as "It's...". Whatever its character set, the copy has the same fingerprint in ASCII as the
// original. Null if `own`, the message's fingerprint, shows that it is in ASCII already.
std::optional<Fingerprint> fingerprint_in_ascii(const Message& message, const Fingerprint& own);

// The ID that any hub gives to this message if it has none. A variant tells apart messages with one fingerprint.
Ids made_id(const Fingerprint& fingerprint, std::optional<Hash> variant = std::nullopt);
// The loose hash of the whole message, which a made ID contains.
std::optional<Hash> loose_hash_in(const Ids& made);

}  // namespace core
