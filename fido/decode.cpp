#include "fido/decode.hpp"

#include <algorithm>
#include <cstring>

#include "core/error.hpp"
#include "fido/charset.hpp"
#include "fido/date.hpp"
#include "fido/kludge.hpp"
#include "fido/layout.hpp"
#include "fido/trail.hpp"

namespace fido {
namespace {

constexpr auto nowhere = std::string_view::npos;

// LF means nothing in Fido text, but no control line may hold one: other formats would break the line there.
std::string_view take_control_line(std::string_view& text) {
    std::string_view line = text.substr(0, text.find('\r'));
    line = line.substr(0, line.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    while (text.starts_with('\n')) text.remove_prefix(1);
    return line;
}

// Where the line that ends at `end` begins.
std::size_t line_start(std::string_view text, std::size_t end) {
    const auto* before = end == 0 ? nullptr : static_cast<const char*>(::memrchr(text.data(), '\r', end));
    return before == nullptr ? 0 : static_cast<std::size_t>(before - text.data()) + 1;
}

bool is_seen_by_line(std::string_view line) {
    if (!line.starts_with(seen_by_prefix)) return false;
    const std::string_view entries = core::trim(line.substr(seen_by_prefix.size()));
    return entries.empty() || core::is_digit(entries[0]);
}

// The offset of the closing block of control lines. Blank lines inside it or after it belong to it.
std::size_t find_control_block(std::string_view text, bool has_trail) {
    std::size_t block = text.size();
    for (std::size_t end = text.size(); end > 0;) {
        const std::size_t start = line_start(text, end);
        const std::size_t first = std::min(text.find_first_not_of('\n', start), end);
        const std::string_view line = text.substr(first, end - first);
        if (line.starts_with(kludge_mark) || (has_trail && is_seen_by_line(line)))
            block = first;
        else if (line.find_first_not_of(" \t\n\x1A") != nowhere)
            break;
        end = start == 0 ? 0 : start - 1;
    }
    return block;
}

std::optional<core::FidoAddress> address_in_last_origin(std::string_view body) {
    constexpr int lines_searched = 12;  // gates and readers put tag lines after it
    std::size_t end = body.size();
    for (int i = 0; i < lines_searched && end > 0; ++i) {
        const std::size_t start = line_start(body, end);
        std::string_view line = body.substr(start, end - start);
        if (line.starts_with('\n')) line.remove_prefix(1);
        if (line.starts_with(origin_prefix)) return origin_address(line);
        end = start == 0 ? 0 : start - 1;
    }
    return std::nullopt;
}

void clear_keeping_memory(core::Message& message) {
    core::Message fresh;
    const auto reuse = [](auto& kept, auto& old) {
        kept.swap(old);
        kept.clear();
    };
    reuse(fresh.subject, message.subject);
    reuse(fresh.body, message.body);
    reuse(fresh.id.fido, message.id.fido);
    reuse(fresh.parent.fido, message.parent.fido);
    reuse(fresh.seen_by, message.seen_by);
    reuse(fresh.path, message.path);
    reuse(fresh.controls, message.controls);
    message = std::move(fresh);
}

class TextDecoder {
public:
    TextDecoder(const core::Limits& limits, Decoded& into) : limits_(limits), into_(into), message_(into.message) {}

    void read(std::string_view text, bool is_conference) {
        if (text.starts_with(area_prefix)) {
            into_.area = core::trim(take_control_line(text).substr(area_prefix.size()));
        }
        for (std::string_view rest = text; !into_.area && rest.starts_with(kludge_mark);) {
            const bool is_first = rest.size() == text.size();
            const Kludge kludge = parse_kludge(take_control_line(rest).substr(1));
            if (kludge.key != Key::area) continue;
            (is_first ? into_.kludge_area : into_.later_area) = kludge.value;
            break;
        }
        has_trail_ = is_conference || into_.area || into_.kludge_area;
        while (text.starts_with(kludge_mark)) add_kludge(take_control_line(text).substr(1), false);

        const std::size_t block = find_control_block(text, has_trail_);
        message_.body = text.substr(0, block);
        for (text.remove_prefix(block); !text.empty();) {
            const std::string_view line = take_control_line(text);
            if (line.starts_with(kludge_mark))
                add_kludge(line.substr(1), true);
            else if (line.starts_with(seen_by_prefix))
                add_entries(line.substr(seen_by_prefix.size()), message_.seen_by);
        }
        message_.id.to_native();
        message_.parent.to_native();
    }

    void read_charset(core::Charset assumed) {
        into_.unknown_charset = settle_charset(message_, chrs_, codepage_, assumed);
    }

private:
    void add_entries(std::string_view line, std::vector<core::NetNode>& list) const {
        parse_net_nodes(line, list);
        if (list.size() > limits_.seen_by) core::throw_limit("a message's SEEN-BY or PATH", "seen_by", limits_.seen_by);
    }

    void add_kludge(std::string_view line, bool after_body) {
        const Kludge kludge = parse_kludge(line);
        if (has_trail_ && (kludge.key == Key::path || kludge.key == Key::seen_by)) {
            add_entries(kludge.value, kludge.key == Key::path ? message_.path : message_.seen_by);
            return;
        }
        if (has_trail_ && kludge.key == Key::rescanned) {
            message_.is_rescanned = true;
            return;
        }
        if (kludge.key == Key::msgid && message_.id.fido.empty()) message_.id.fido = kludge.value;
        if (kludge.key == Key::reply && message_.parent.fido.empty()) message_.parent.fido = kludge.value;
        if (kludge.key == Key::tzutc && !message_.written.zone) message_.written.zone = core::parse_zone(kludge.value);
        if (kludge.key == Key::chrs && chrs_.empty()) chrs_ = kludge.value;
        if (kludge.key == Key::codepage && codepage_.empty()) codepage_ = kludge.value;
        if (message_.controls.size() >= limits_.control_lines)
            core::throw_limit("a message's list of kludges", "control_lines", limits_.control_lines);
        message_.controls.push_back({core::Format::fido, std::string(line), after_body});
    }

    const core::Limits& limits_;
    Decoded& into_;
    core::Message& message_;
    bool has_trail_ = false;
    std::string_view chrs_;
    std::string_view codepage_;
};

// The header of relayed echomail names only the last hop.
core::FidoAddress echomail_author(const core::Message& message, const core::FidoAddress& last_hop) {
    if (auto address = address_in_last_origin(message.body)) return std::move(*address);
    if (auto address = msgid_address(message.id.fido)) return std::move(*address);
    if (message.path.empty()) return last_hop;
    return {last_hop.zone, message.path.front().net, message.path.front().node, 0, {}};
}

void address_netmail(core::Message& message, core::FidoAddress from, core::FidoAddress to,
                     core::NetNode packet_sender) {
    if (!apply_addressing(message, from, to)) {
        // Without INTL, only the MSGID can tell the sender's zone.
        const auto author = msgid_address(message.id.fido);
        // Some point programs leave their boss's number out of the header.
        const bool lacks_boss = from.point != 0 && from.node == 0 && packet_sender.net != 0 &&
                                (from.net == 0 || from.net == net_of_a_point || from.net == packet_sender.net);
        if (lacks_boss && !(author && author->net_node() == from.net_node())) {
            from.net = packet_sender.net;
            from.node = packet_sender.node;
        }
        if (author && author->net_node() == from.net_node()) {
            from.zone = author->zone;
            if (from.point == 0) from.point = author->point;
        }
    }
    message.from.address = std::move(from);
    message.to.address = std::move(to);
}

}  // namespace

void decode(const Fields& fields, const Assumptions& assumed, const core::Limits& limits, Decoded& into) {
    core::Message& message = into.message;
    clear_keeping_memory(message);
    into.area.reset();
    into.kludge_area.reset();
    into.later_area.reset();
    into.attributes = fields.attributes;

    message.format = core::Format::fido;
    message.line_end = '\r';
    message.from.name = fields.from;
    message.to.name = fields.to;
    message.subject = fields.subject;
    message.fido_attributes = fields.attributes & attribute::travelling;
    message.is_private = (fields.attributes & attribute::is_private) != 0;
    const auto clock = parse_date(fields.date);
    into.has_date = clock.has_value();
    message.written.clock = clock.value_or(core::Clock{});

    TextDecoder decoder(limits, into);
    decoder.read(fields.text, assumed.is_conference);
    decoder.read_charset(assumed.charset);
    if (assumed.is_conference || (into.kludge_area && message.seen_by.empty())) mark_soft_returns(message);

    const auto in_zone = [&](core::FidoAddress address) {
        if (address.zone == 0) address.zone = assumed.zone;
        return address;
    };
    if (into.area || assumed.is_conference)
        message.from.address = echomail_author(message, in_zone(fields.from_address));
    else
        address_netmail(message, in_zone(fields.from_address), in_zone(fields.to_address), fields.packet_sender);
}

void warn_of_charset(const Decoded& decoded, std::string_view file, core::Problems& problems) {
    if (decoded.unknown_charset.empty()) return;
    problems.warn(fmt::format("{}: the character set \"{}\" is unknown, or the text is not in it; it was read as {}",
                              file, core::printable(decoded.unknown_charset.substr(0, 40)),
                              core::charset_name(decoded.message.charset)));
}

void as_post(core::Message& message) {
    std::erase_if(message.controls, [](const core::ControlLine& line) {
        const Key key = line.format == core::Format::fido ? parse_kludge(line.text).key : Key::other;
        return key == Key::area || key == Key::intl || key == Key::fmpt || key == Key::topt || key == Key::via ||
               key == Key::flags;
    });
    if (auto author = address_in_last_origin(message.body)) message.from.address = std::move(*author);
    message.to.address = {};
    message.is_private = false;
    message.fido_attributes = 0;
}

}  // namespace fido
