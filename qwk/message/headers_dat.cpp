#include "qwk/message/headers_dat.hpp"

#include <algorithm>
#include <array>

#include "qwk/message/kludges.hpp"
#include "qwk/message/netmail_copy.hpp"

namespace qwk {
namespace {

constexpr std::string_view ftn_prefix = "X-FTN-";

// Kludges that belong to one hop of a Fido network, or that the message holds in fields of its own.
bool stays_in_fido(std::string_view kludge) {
    const std::string_view name = kludge.substr(0, kludge.find_first_of(": "));
    return core::iequals_any(name, {"INTL", "FMPT", "TOPT", "MSGID", "REPLY", "PATH", "SEEN-BY", "AREA", "CHRS",
                                    "CHARSET", "CODEPAGE", "TZUTC", "Via", "RESCANNED", "DOMAIN"});
}

void read_ftn_key(const KeyLine& line, core::Message& message) {
    const std::string_view name = line.key.substr(ftn_prefix.size());
    const std::string value = core::one_line(line.value);
    if (core::iequals(name, "MSGID")) {
        if (message.id.fido.empty()) message.id.fido = value;
    } else if (core::iequals(name, "REPLY")) {
        if (message.parent.fido.empty()) message.parent.fido = value;
    } else if (core::iequals_any(name, {"PID", "TID"})) {
        message.controls.push_back({core::Format::fido, core::upper(name) + ": " + value});
    } else if (core::iequals(name, "Flags")) {
        message.controls.push_back({core::Format::fido, "FLAGS " + value});
    } else if (core::iequals(name, "Kludge") && !stays_in_fido(value)) {
        message.controls.push_back({core::Format::fido, value});
    } else if (!core::iequals(name, "CHRS")) {
        // AREA, SEEN-BY and PATH describe another network's journey: ours start afresh at the gate.
        message.controls.push_back({core::Format::qwk, core::one_line(line.text)});
    }
}

void append_ftn_key(std::string& section, std::string_view kludge, core::Charset charset) {
    if (stays_in_fido(kludge)) return;
    constexpr std::array<std::pair<std::string_view, std::string_view>, 3> named{
        {{"PID: ", "X-FTN-PID"}, {"TID: ", "X-FTN-TID"}, {"FLAGS ", "X-FTN-Flags"}}};
    for (const auto& [start, key] : named)
        if (kludge.starts_with(start)) return append_key(section, key, kludge.substr(start.size()), charset);
    append_key(section, "X-FTN-Kludge", kludge, charset);
}

bool is_modelled_key(std::string_view key) {
    return core::iequals_any(key, {"Utf8", "Message-ID", "In-Reply-To", "WhenWritten", "Sender", "From",
                                   "SenderNetAddr", "Subject", "To", "ToNetAddr", "Conference", copy_key, route_key});
}

}  // namespace

std::optional<bool> says_utf8(const Section& section) {
    const auto value = section.value("Utf8");
    return value ? std::optional(core::iequals_any(*value, {"true", "yes", "on", "1"})) : std::nullopt;
}

std::string_view charset_label_in(const Section& section) {
    std::string_view value = section.value("X-FTN-CHRS").value_or("");
    return core::take_word(value);
}

std::optional<core::Charset> named_charset(const Section& section, core::Charset usual) {
    const std::string_view label = charset_label_in(section);
    const auto charset = label.empty() ? std::nullopt : core::parse_charset(label, usual);
    return charset == core::Charset::utf8 || charset == core::Charset::ascii ? std::nullopt : charset;
}

ZoneCode read_headers(const Section& section, core::Message& message) {
    const auto read = [&section](std::string_view key, std::string& into) {
        const auto value = section.value(key);
        if (value && !value->empty()) into = core::one_line(*value);
    };
    // ViSiON/3 writes From for Sender.
    read("From", message.from.name);
    read("Sender", message.from.name);
    read("To", message.to.name);
    read("Subject", message.subject);
    read("Message-ID", message.id.internet);
    read("In-Reply-To", message.parent.internet);
    if (const auto path = section.value("SenderNetAddr")) read_sender_address(*path, message);

    message.controls.reserve(section.lines.size());
    for (const KeyLine& line : section.lines) {
        if (core::istarts_with(line.key, ftn_prefix))
            read_ftn_key(line, message);
        else if (!line.key.starts_with('@') && !is_modelled_key(line.key))
            message.controls.push_back({core::Format::qwk, core::one_line(line.text)});
    }
    const auto when = WhenWritten::parse(section.value("WhenWritten").value_or(""));
    if (!when) return ZoneCode::unknown;
    message.written = when->time;
    return when->code;
}

void read_sender_address(std::string_view path, core::Message& message) {
    core::QwkRoute route;
    while (!path.empty()) {
        std::string_view rest = path;
        const auto hop = core::QwkRoute::parse(core::take_until(rest, '/'));
        if (!hop || hop->hops.empty()) break;
        route.hops.push_back(hop->hops.front());
        path = rest;
    }
    if (!route.hops.empty()) message.route = std::move(route);
    if (path.empty()) return;
    core::Address origin = core::parse_address(path);
    if (!std::holds_alternative<core::QwkRoute>(origin)) message.from.address = std::move(origin);
}

std::string sender_address(const core::Message& message) {
    const core::Address& address = message.from.address;
    const bool is_gated =
        std::holds_alternative<core::FidoAddress>(address) || std::holds_alternative<core::EmailAddress>(address);
    return is_gated || message.route.hops.empty() ? core::to_string(address) : message.route.str();
}

std::string one_word(std::string_view id) {
    std::string word(id);
    std::ranges::replace_if(
        word, [](char c) { return static_cast<unsigned char>(c) <= ' ' || c == pi; }, '_');
    return word;
}

std::string write_headers(const core::Message& message, const Fields& fields, bool is_ascii) {
    std::string section = fields.is_flagged_utf8 ? "Utf8 = true\r\n" : "Utf8 = false\r\n";
    section.reserve(512);
    const auto add = [&](std::string_view key, std::string_view value) {
        if (!value.empty()) append_key(section, key, value, fields.charset);
    };
    add("Message-ID", message.id.as_internet());
    add("In-Reply-To", message.parent.as_internet());
    add("WhenWritten", WhenWritten{message.written, zone_code(message)}.str());
    add("Sender", fields.from);
    add("SenderNetAddr", sender_address(message));
    add("Subject", fields.subject);
    add("To", fields.to);
    add("X-FTN-MSGID", message.id.fido);
    add("X-FTN-REPLY", message.parent.fido);
    if (!is_ascii) add("X-FTN-CHRS", core::charset_label(fields.charset));
    append_kept_lines(section, message, fields.charset);
    return section;
}

void append_kept_lines(std::string& section, const core::Message& message, core::Charset charset) {
    for (const core::ControlLine& control : message.controls) {
        const bool is_ours = control.format == core::Format::qwk && !control.text.starts_with('@');
        const bool is_fido = control.format == core::Format::fido && !control.after_body;
        if (!is_ours && !is_fido) continue;
        const bool is_ready = message.charset == charset || core::is_ascii(control.text);
        const std::string converted = is_ready ? std::string() : core::convert(control.text, message.charset, charset);
        const std::string_view text = is_ready ? control.text : converted;
        if (is_ours)
            section.append(text).append("\r\n");
        else
            append_ftn_key(section, text, charset);
    }
}

}  // namespace qwk
