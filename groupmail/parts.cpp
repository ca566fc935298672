#include "groupmail/parts.hpp"

#include <algorithm>

#include "core/mail/body.hpp"
#include "core/mail/fingerprint.hpp"
#include "fido/kludge.hpp"
#include "fido/layout.hpp"

namespace groupmail {
namespace {

constexpr std::size_t min_part = 200;

std::size_t text_size(const fido::Encoded& encoded) {
    const std::string_view strings(encoded.strings.data(), encoded.strings.size() - 1);
    return strings.size() - strings.rfind('\0');
}

// At line ends if it can, else before a space, which also keeps the next part from opening with control data.
std::vector<std::string_view> pieces_of(const core::Message& message, std::size_t size) {
    std::vector<std::string_view> pieces;
    for (std::string_view text = message.body; !text.empty(); text.remove_prefix(pieces.back().size())) {
        std::string_view piece = core::cut(text, size, message.charset);
        if (piece.size() < text.size()) {
            const std::size_t line = piece.rfind(message.line_end);
            const std::size_t space = piece.rfind(' ');
            if (line != std::string_view::npos)
                piece = piece.substr(0, line + 1);
            else if (space != std::string_view::npos && space > 0)
                piece = piece.substr(0, space);
        }
        pieces.push_back(piece);
    }
    return pieces;
}

core::Message part_of(core::Message part, std::string_view text, std::size_t number, std::size_t count) {
    const std::string whole = part.id.as_fido();
    const std::string mark = fmt::format(" ({}/{})", number, count);
    part.subject = std::string(core::cut(part.subject, fido::subject_size - 1 - mark.size(), part.charset)) + mark;
    part.body = text;
    part.id = {"", fmt::format("{} {:08x}", whole.substr(0, whole.rfind(' ')),
                               static_cast<std::uint32_t>(core::hash_of(whole + mark)))};
    std::erase_if(part.controls, [](const core::ControlLine& line) {
        return line.format == core::Format::fido && fido::parse_kludge(line.text).key == fido::Key::msgid;
    });
    if (part.format == core::Format::fido)
        part.controls.insert(part.controls.begin(), {part.format, "MSGID: " + part.id.fido});
    part.controls.push_back({core::Format::fido, fmt::format("PART: {}/{} {}", number, count, whole)});
    return part;
}

}  // namespace

std::vector<fido::Encoded> encode_in_parts(const core::Message& message, const core::GroupId& group,
                                           const fido::Style& style, std::size_t max_text) {
    std::vector<fido::Encoded> parts(1);
    fido::encode_group_post(message, group, style, parts[0]);
    if (max_text == 0) return parts;

    core::Message blank = message;
    blank.body.clear();
    const auto longest = [&] { return text_size(std::ranges::max(parts, {}, text_size)); };
    // What kludges, closing lines and another character set add is known only after encoding.
    for (std::size_t size = max_text; longest() > max_text && size > min_part && !message.body.empty();) {
        const std::size_t excess = parts.size() == 1 ? 1 : longest() - max_text;
        size = std::max(min_part, size - std::min(excess, size / 2));
        const std::vector<std::string_view> pieces = pieces_of(message, size);
        if (pieces.size() == 1) {
            size = message.body.size() * 3 / 4 + 1;
            continue;
        }
        parts.assign(pieces.size(), {});
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            fido::encode_group_post(part_of(blank, pieces[i], i + 1, pieces.size()), group, style, parts[i]);
        }
    }
    return parts;
}

core::Ids whole_of(const core::Message& part) {
    std::string_view value = part.control(core::Format::fido, "PART").value_or("");
    core::take_word(value);
    core::Ids ids{"", std::string(value)};
    ids.to_native();
    return ids;
}

}  // namespace groupmail
