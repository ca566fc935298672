// A message of any format, with its text as it came. Names, subject, body and control lines are
// bytes in `charset`. Conversion happens only when it leaves by another format (core/mail/body.hpp).
#pragma once

#include "core/mail/address.hpp"
#include "core/mail/ids.hpp"
#include "core/os/time.hpp"
#include "core/text/charset.hpp"

namespace core {

// The values of these enumerations are stored; add at the end.
enum class Format : std::uint8_t { local, qwk, fido, internet };
enum class Kind : std::uint8_t { message, poll, vote, close };

std::string_view to_string(Format format);
std::string_view to_string(Kind kind);

// Control data that only its own format understands, kept in order so that it can be passed on: a Fido
// kludge without its ^A, a HEADERS.DAT or VOTING.DAT line, an Internet header.
struct ControlLine {
    Format format = Format::local;
    std::string text;         // "PID: Mystic 1.12"
    bool after_body = false;  // as Via is
    friend bool operator==(const ControlLine&, const ControlLine&) = default;
};

struct Attachment {
    std::string name;
    std::string content;
    friend bool operator==(const Attachment&, const Attachment&) = default;
};

struct Message {
    Format format = Format::local;  // by which it reached this hub
    Kind kind = Kind::message;
    Charset charset = Charset::utf8;

    Party from;  // the address leads back to the author; none for a user of this hub
    Party to;    // netmail: the address is the way onward; none once it has arrived
    std::string subject;
    LocalTime written;

    std::string body;      // with tear, tag and origin lines; without control lines
    char line_end = '\n';  // CR from Fido, 0xE3 or LF from QWK

    Ids id;
    Ids parent;

    bool is_private = false;
    bool has_tag_line = false;          // the QWK header's flag
    bool is_rescanned = false;          // re-sent on request: stored, not forwarded
    std::uint16_t fido_attributes = 0;  // those that travel in a packet

    QwkRoute route;  // the QWK systems that it has passed, our neighbour first
    std::vector<NetNode> seen_by;
    std::vector<NetNode> path;
    std::vector<ControlLine> controls;
    std::vector<Attachment> attachments;

    // The value of the first such line: what follows `key` and a colon, equals sign or space. Ignores case.
    [[nodiscard]] std::optional<std::string_view> control(Format of, std::string_view key) const;

    [[nodiscard]] std::string utf8(std::string_view field) const { return to_utf8(field, charset); }
    [[nodiscard]] Party in_utf8(const Party& party) const { return {utf8(party.name), party.address}; }
    // The other way. If its character set cannot hold the text, the whole message goes over to UTF-8 first.
    std::string encode(std::string_view utf8_text);
    void widen();  // to UTF-8

    // Whether names, subject and body are, apart from the line ends.
    [[nodiscard]] bool is_ascii() const;
    [[nodiscard]] bool is_for(std::string_view utf8_name) const { return iequals(trim(utf8(to.name)), utf8_name); }

    friend bool operator==(const Message&, const Message&) = default;
};

}  // namespace core
