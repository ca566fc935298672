#include "fido/gate.hpp"

#include <algorithm>

#include "core/mail/body.hpp"
#include "core/mail/fingerprint.hpp"
#include "fido/kludge.hpp"
#include "fido/trail.hpp"

namespace fido {
namespace {

bool is_tear_line(std::string_view line) {
    return line == "---" || line.starts_with("--- ");
}

// plain_text has already left no ^A, so no line can pass for a kludge.
void append_defused(std::string& out, std::string_view line) {
    if (core::istarts_with(line, area_prefix) || core::istarts_with(line, seen_by_prefix) ||
        line.starts_with(origin_prefix))
        out += ' ';
    out.append(line) += '\r';
}

void append_defused_lines(std::string& out, std::string_view text) {
    while (!text.empty()) append_defused(out, core::take_until(text, '\n'));
}

void append_own_origin(std::string& out, std::string_view origin, const core::FidoAddress& own, core::Charset charset) {
    constexpr std::size_t widest = 79;
    const std::string address = own.str();
    const std::string text = core::convert(core::one_line(origin), core::Charset::utf8, charset);
    const std::size_t room = widest - origin_prefix.size() - std::string_view("  ()").size() - address.size();
    out.append(origin_prefix).append(" ").append(core::cut(text, room, charset));
    out.append(" (").append(address).append(")\r");
}

}  // namespace

std::string netmail_msgid(const core::FidoAddress& own, std::string_view internet_id) {
    return fmt::format("{} {:08x}", own.str(), static_cast<std::uint32_t>(core::hash_of(internet_id)));
}

void append_gated_netmail(std::string& out, const core::Message& message, core::Charset charset) {
    append_defused_lines(out, core::plain_text(message, charset));
}

void append_gated_echomail(std::string& out, const core::Message& message, core::Charset charset,
                           std::string_view origin, const core::FidoAddress& own) {
    const std::string whole = core::plain_text(message, charset);
    const std::string_view text = whole;
    const std::size_t tail_start = core::find_tail(text, '\n', charset).start;
    append_defused_lines(out, text.substr(0, tail_start));

    std::vector<std::string_view> tail;
    for (std::string_view rest = core::trim_end(text.substr(tail_start)); !rest.empty();)
        tail.push_back(core::take_until(rest, '\n'));
    const auto authors = std::find_if(tail.rbegin(), tail.rend(), [](std::string_view line) {
        return line.starts_with(origin_prefix) && origin_address(line);
    });
    const std::string_view* kept_origin = authors == tail.rend() ? nullptr : &*authors;

    // Tag lines that QWK systems added after the origin line move above it, since it must come last.
    bool has_tear = false;
    for (const std::string_view& line : tail) {
        if (&line == kept_origin || (has_tear && core::trim_end(line) == "---")) continue;
        if (line.starts_with(origin_prefix))
            out.append(" #").append(line.substr(2)) += '\r';
        else
            append_defused(out, line);
        has_tear = has_tear || is_tear_line(line);
    }
    if (!has_tear) out.append("--- ").append(product_name) += '\r';
    if (kept_origin != nullptr)
        out.append(*kept_origin) += '\r';
    else
        append_own_origin(out, origin, own, charset);
}

}  // namespace fido
