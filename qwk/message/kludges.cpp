#include "qwk/message/kludges.hpp"

#include <algorithm>

namespace qwk {
namespace {

std::optional<std::string_view> kludge_value(std::string_view line, std::string_view key) {
    if (!core::istarts_with(line, key)) return std::nullopt;
    return core::trim(line.substr(key.size()));
}

// The header may have it in upper case, and in CP437 that changes letters beyond ASCII too. It can also hold
// a pi, which a line cannot.
bool begins_with_field(std::string_view value, std::string_view field) {
    return value.size() >= field.size() && std::equal(field.begin(), field.end(), value.begin(), [](char a, char b) {
               return core::lower(a) == core::lower(b) || (a & b & 0x80) != 0 || (a == pi && b == '*');
           });
}

enum class QwkeMatch : std::uint8_t { none, repeats, completes };

QwkeMatch take_qwke_line(std::string_view line, std::string_view key, std::string_view field, std::string_view& into) {
    const auto value = kludge_value(line, key);
    field = core::trim(field);
    if (!value || value->empty() || !into.empty() || !begins_with_field(*value, field)) return QwkeMatch::none;
    if (value->size() <= field_size && value->size() != field.size()) return QwkeMatch::none;
    into = *value;
    return value->size() > field_size ? QwkeMatch::completes : QwkeMatch::repeats;
}

QwkeMatch take_qwke_line(std::string_view line, const Header& header, Kludges& found) {
    // With an address line, the header's To is no part of the name.
    return std::max({take_qwke_line(line, "From:", header.from.before_nul(), found.from),
                     take_qwke_line(line, "To:", found.address.empty() ? header.to.before_nul() : "", found.to),
                     take_qwke_line(line, "Subject:", header.subject.before_nul(), found.subject)});
}

bool take_at_line(std::string_view line, Kludges& found) {
    if (!line.starts_with('@')) return false;
    if (const auto zone = kludge_value(line, "@TZ:")) {
        const auto code = parse_zone_code(*zone);
        if (code && found.zone == ZoneCode::unknown) found.zone = *code;
        return code.has_value();
    }
    const auto take = [line](std::string_view key, std::string_view& into) {
        const auto value = kludge_value(line, key);
        if (value && into.empty()) into = *value;
        return value.has_value();
    };
    return take("@VIA:", found.via) || take("@MSGID:", found.id) || take("@REPLY:", found.parent) ||
           take("@REPLYTO:", found.reply_to);
}

// QWKE lets a line end in CR, whatever ends the lines of the text.
std::string_view take_kludge_line(std::string_view& text, char line_end) {
    const std::array ends{line_end, '\r'};
    const std::string_view line = text.substr(0, text.find_first_of(ends.data(), 0, ends.size()));
    text.remove_prefix(line.size());
    const bool is_pair =
        line_end != '\r' && text.size() > 1 && text[0] == '\r' && (text[1] == '\n' || text[1] == line_end);
    text.remove_prefix(std::min<std::size_t>(is_pair ? 2 : 1, text.size()));
    return line;
}

bool looks_like_qwke_line(std::string_view line) {
    // MultiMail takes "Title:" for a subject too.
    return core::istarts_with(line, "From:") || core::istarts_with(line, "To:") ||
           core::istarts_with(line, "Subject:") || core::istarts_with(line, "Title:");
}

}  // namespace

Kludges take_kludges(std::string_view& text, const Header& header, const KludgeRules& rules) {
    Kludges found;
    std::string_view rest = text;
    const bool expects_address =
        rules.may_be_netmail && core::iequals(core::trim(header.to.before_nul()), routed_netmail_name);
    // A line that merely repeats its field could be the author's, unless a certain kludge stands with it.
    bool is_certain = false;
    bool blank_may_follow = false;
    while (!rest.empty()) {
        std::string_view after = rest;
        const std::string_view line = take_kludge_line(after, rules.line_end);
        if (core::trim(line).empty()) {
            if (!blank_may_follow) break;
            blank_may_follow = false;
        } else if (const QwkeMatch match = take_qwke_line(line, header, found); match != QwkeMatch::none) {
            is_certain = is_certain || match == QwkeMatch::completes;
            blank_may_follow = true;
        } else if (rules.is_from_network && take_at_line(line, found)) {
            is_certain = true;
            blank_may_follow = false;
        } else if (expects_address && found.address.empty() && line.find('@', 1) != std::string_view::npos) {
            found.address = core::trim(line);
            is_certain = blank_may_follow = true;
        } else {
            break;
        }
        rest = after;
    }
    if (!is_certain) return {};
    text = rest;
    return found;
}

void append_guarded(std::string& out, std::string_view text, char line_end, const Style& style) {
    // Synchronet passes over blank lines, then drops every line that opens with @. Mystic looks at three lines.
    const int qwke_reach = style.qwke ? 3 : 0;
    bool is_leading = true;
    for (int place = 0; !text.empty() && (is_leading || place < qwke_reach); ++place) {
        const std::string_view line = core::take_until(text, line_end);
        Kludges unused;
        const bool is_at_line = is_leading && line.starts_with('@') && (style.at_lines || take_at_line(line, unused));
        if (is_at_line || looks_like_qwke_line(line)) out += ' ';
        out.append(line) += line_end;
        is_leading = is_leading && core::trim(line).empty();
    }
    out.append(text);
}

ZoneCode zone_code(const core::Message& message) {
    const auto kept = parse_zone_code(message.control(core::Format::qwk, zone_control).value_or(""));
    return kept && zone_of(*kept) == message.written.zone ? *kept : code_of(message.written.zone);
}

void keep_zone_code(core::Message& message, ZoneCode code) {
    const auto zone = zone_of(code);
    if (!zone) return;
    message.written.zone = zone;
    if (code != code_of(zone))
        message.controls.push_back({core::Format::qwk, std::string(zone_control) + ": " + to_string(code)});
}

}  // namespace qwk
