#include "qwk/message/voting_dat.hpp"

#include <algorithm>

#include "qwk/message/kludges.hpp"

namespace qwk {
namespace {

// Values after a colon have C escapes; those after an equals sign do not.
std::string unescaped_value(const KeyLine& line) {
    if (line.separator != ':') return core::one_line(line.value);
    std::string value;
    for (std::size_t i = 0; i < line.value.size(); ++i) {
        char c = line.value[i];
        if (c == '\\' && i + 1 < line.value.size()) {
            const char next = line.value[i + 1];
            const bool is_control = std::string_view("abefnrtv").find(next) != std::string_view::npos;
            if (is_control || next == '\\' || next == '"' || next == '\'') {
                c = is_control ? ' ' : next;
                ++i;
            }
        }
        value += c;
    }
    return core::one_line(value);
}

std::string escaped_value(std::string_view value) {
    std::string escaped;
    for (const char c : value) escaped.append(c == '\\' ? 2 : 1, c);
    return escaped;
}

std::optional<core::Kind> vote_kind(std::string_view name) {
    for (const core::Kind kind : {core::Kind::poll, core::Kind::vote, core::Kind::close})
        if (core::iequals(name, core::to_string(kind))) return kind;
    return std::nullopt;
}

core::Charset vote_charset(const Section& section, core::Charset legacy) {
    if (says_utf8(section) == true) return core::Charset::utf8;
    // Only a poll has the key.
    const std::string_view sender = section.value("Sender").value_or("");
    const bool is_utf8_name = !says_utf8(section) && !core::is_ascii(sender) && core::is_utf8(sender);
    return is_utf8_name ? core::Charset::utf8 : legacy;
}

}  // namespace

bool read_vote(const Section& section, core::Charset legacy, core::Message& message) {
    std::string_view title = section.title;
    const auto kind = vote_kind(core::take_until(title, ':'));
    if (!kind) return false;
    message.kind = *kind;
    message.id.internet = one_word(core::trim(title));
    message.charset = vote_charset(section, legacy);
    message.from.name.clear();
    message.to.name.clear();

    // Backwards, so that the first of a repeated key stands.
    ZoneCode zone = ZoneCode::unknown;
    for (auto line = section.lines.rbegin(); line != section.lines.rend(); ++line) {
        if (core::iequals(line->key, "Sender")) {
            message.from.name = unescaped_value(*line);
        } else if (core::iequals(line->key, "Subject")) {
            message.subject = unescaped_value(*line);
        } else if (core::iequals(line->key, "In-Reply-To")) {
            message.parent.internet = unescaped_value(*line);
        } else if (core::iequals(line->key, "SenderNetAddr")) {
            read_sender_address(line->value, message);
        } else if (core::iequals(line->key, "WhenWritten")) {
            const auto when = WhenWritten::parse(line->value);
            if (when) message.written = when->time;
            if (when) zone = when->code;
        } else if (!line->key.starts_with('@') &&
                   // The last four send Synchronet's importer into a loop without an exit.
                   !core::iequals_any(line->key, {"Utf8", "Conference", "Organization", "SenderIpAddr",
                                                  "SenderHostName", "SenderProtocol"})) {
            message.controls.push_back({core::Format::qwk, core::one_line(line->text)});
        }
    }
    std::ranges::reverse(message.controls);
    keep_zone_code(message, zone);
    return true;
}

std::string write_vote(const core::Message& message, const Fields& fields) {
    std::string section = fmt::format("[{}:{}]\r\n", core::to_string(message.kind), one_word(message.id.as_internet()));
    if (message.kind == core::Kind::poll || fields.is_flagged_utf8)
        section += fields.is_flagged_utf8 ? "Utf8 = true\r\n" : "Utf8 = false\r\n";
    append_kept_lines(section, message, fields.charset);
    const auto add = [&](std::string_view key, std::string_view value) {
        if (!value.empty()) append_key(section, key, escaped_value(value), fields.charset);
    };
    add("Subject", fields.subject);
    add("In-Reply-To", message.parent.as_internet());
    add("WhenWritten", WhenWritten{message.written, zone_code(message)}.str());
    add("Sender", fields.from);
    add("SenderNetAddr", sender_address(message));
    return section;
}

}  // namespace qwk
