// The hashes are stored and appear in made IDs, so what goes into them is part of the data format.
#include "core/mail/fingerprint.hpp"

#include <fmt/compile.h>
#include <xxhash.h>

#include <array>

#include "core/layout.hpp"
#include "core/mail/body.hpp"
#include "core/text/colour_codes.hpp"

namespace core {
namespace {

constexpr char placeholder = '?';
constexpr char ignored = '\0';
constexpr char needs_care = '\x01';

constexpr std::array<char, 256> folding = [] {
    std::array<char, 256> table{};
    for (char c = '!'; c <= '~'; ++c) table[static_cast<unsigned char>(c)] = lower(c);
    table['@'] = table['>'] = ignored;
    table['*'] = table['#'] = placeholder;
    table[ctrl_a] = table[escape] = needs_care;
    for (std::size_t i = 0x80; i < table.size(); ++i) table[i] = needs_care;
    return table;
}();

// Folds pieces of text into one digest.
class Digester {
public:
    explicit Digester(const Message& message) : charset_(message.charset), has_colour_(message.format == Format::qwk) {}

    void add_text(std::string_view text, char line_end) {
        shape_.resize(text.size());
        char* out = shape_.data();
        while (!text.empty()) {
            std::size_t i = 0;
            for (; i < text.size(); ++i) {
                const char folded = folding[static_cast<unsigned char>(text[i])];
                if (folded == needs_care) break;
                *out = folded;
                out += folded != ignored ? 1 : 0;
            }
            text.remove_prefix(i);
            if (text.empty()) break;
            if (text[0] == line_end)
                text.remove_prefix(1);
            else if (text[0] == escape)
                text.remove_prefix(ansi_size(text));
            else if (text[0] == ctrl_a)
                text.remove_prefix(has_colour_ && is_colour_code(text) ? 2 : 1);
            else {
                add_letter(take_character(text, charset_), length_ + static_cast<std::uint32_t>(out - shape_.data()));
                *out++ = placeholder;
            }
        }
        digest_.loose_hash =
            hash_of({shape_.data(), static_cast<std::size_t>(out - shape_.data())}, digest_.loose_hash);
        length_ += static_cast<std::uint32_t>(out - shape_.data());
    }

    // Only what fits 25 bytes in every character set: a letter that is not ASCII may take four.
    void add_field(std::string_view field) {
        field = trim(field);
        std::string_view rest = field;
        for (std::size_t cost = 0; !rest.empty();) {
            std::string_view next = rest;
            const char32_t code = take_character(next, charset_);
            cost += code >= 0x80 || folding[code] == placeholder ? 4U : 1U;
            if (cost > 25) break;
            rest = next;
        }
        add_text(one_line(field.substr(0, field.size() - rest.size())), '\n');
    }

    // A gate may append @ADDRESS to a name.
    void add_name(std::string_view name) { add_field(name.substr(0, name.find('@', 1))); }

    void add_minute(const Clock& clock) {
        // Two-digit years lose the century.
        const Le32 minute(static_cast<std::uint32_t>(
            (((clock.year % 100 * 13 + clock.month) * 32 + clock.day) * 24 + clock.hour) * 60 + clock.minute));
        digest_.loose_hash = hash_of(record_bytes(minute), digest_.loose_hash);
    }

    [[nodiscard]] const Digest& digest() const { return digest_; }

private:
    void add_letter(char32_t code, std::uint32_t place) {
        // Synchronet writes an inverted question mark for a letter that CP437 lacks.
        if (code == U'?' || code == U'\u00BF') return;
        constexpr std::uint64_t fnv_prime = 0x100000001B3;
        digest_.letters = Hash{(static_cast<std::uint64_t>(digest_.letters) ^ code) * fnv_prime};
        digest_.foreign = static_cast<std::uint32_t>((digest_.foreign + place + 1) * fnv_prime);
    }

    Charset charset_;
    bool has_colour_;
    Digest digest_;
    std::string shape_;
    std::uint32_t length_ = 0;  // of the shapes of earlier pieces
};

Fingerprint fingerprint_up_to(std::size_t text_end, const Message& message) {
    Digester digester(message);
    digester.add_text(std::string_view(message.body).substr(0, text_end), message.line_end);
    if (message.is_private) digester.add_name(message.to.name);
    if (message.kind != Kind::message) {
        // A ballot has no text: it is known by what it is cast on.
        digester.add_text(std::string(to_string(message.kind)) + message.parent.as_internet(), '\n');
    }
    Fingerprint result{digester.digest(), {}};
    digester.add_name(message.from.name);
    digester.add_minute(message.written.clock);
    digester.add_field(message.subject);
    result.whole = digester.digest();
    return result;
}

}  // namespace

Hash hash_of(std::string_view bytes, Hash seed) {
    return Hash{XXH3_64bits_withSeed(bytes.data(), bytes.size(), static_cast<std::uint64_t>(seed))};
}

Fingerprint fingerprint(const Message& message) {
    return fingerprint_up_to(find_tail(message.body, message.line_end, message.charset).start, message);
}

std::optional<Fingerprint> fingerprint_before_loss(const Message& message) {
    const std::string_view body = message.body;
    // Most messages have no such line, and this is quicker than finding their closing block.
    if (body.find("? ?") == std::string_view::npos) return std::nullopt;
    std::optional<std::size_t> end;
    for (std::string_view rest = body.substr(find_tail(body, message.line_end, message.charset).start);
         !rest.empty();) {
        if (is_lost_sentence(take_until(rest, message.line_end))) end = body.size() - rest.size();
    }
    return end ? std::optional(fingerprint_up_to(*end, message)) : std::nullopt;
}

std::optional<Fingerprint> fingerprint_in_ascii(const Message& message, const Fingerprint& own) {
    const bool is_plain = own.whole.letters == Hash{} && is_ascii(message.subject) && is_ascii(message.from.name) &&
                          is_ascii(message.to.name);
    if (is_plain) return std::nullopt;
    const auto in_ascii = [&](std::string_view field) { return convert(field, message.charset, Charset::ascii); };
    return fingerprint({.format = message.format,
                        .kind = message.kind,
                        .charset = Charset::ascii,
                        .from = {in_ascii(message.from.name)},
                        .to = {in_ascii(message.to.name)},
                        .subject = in_ascii(message.subject),
                        .written = message.written,
                        .body = plain_text(message, Charset::ascii, Colour::keep),
                        .parent = message.parent,
                        .is_private = message.is_private});
}

Ids made_id(const Fingerprint& fingerprint, std::optional<Hash> variant) {
    const Digest& whole = fingerprint.whole;
    return {fmt::format(FMT_COMPILE("<{:016x}.{:x}{}{}"), static_cast<std::uint64_t>(whole.loose_hash),
                        static_cast<std::uint32_t>(whole.letters),
                        variant ? fmt::format(".{:x}", static_cast<std::uint32_t>(*variant)) : "", made_id_suffix),
            {}};
}

std::optional<Hash> loose_hash_in(const Ids& made) {
    if (!made.is_made()) return std::nullopt;
    const auto loose_hash = parse_number<std::uint64_t>(std::string_view(made.internet).substr(1, 16), 16);
    return loose_hash ? std::optional(Hash{*loose_hash}) : std::nullopt;
}

}  // namespace core
