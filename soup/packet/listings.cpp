#include "soup/packet/listings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text/ascii.hpp"
#include "core/text/charset.hpp"

namespace soup {
namespace {

// MultiMail reads these lines into 128 bytes, and takes what is left over for another area.
constexpr std::size_t longest_listing_line = 126;
constexpr std::size_t longest_text_line = std::size_t{64} << 10U;

std::string fitted_description(std::string_view description, std::size_t other_bytes) {
    const std::size_t room = longest_listing_line - std::min(other_bytes, longest_listing_line);
    return std::string(core::cut(core::one_line(description), room, core::Charset::utf8));
}

std::vector<std::string_view> listing_fields(std::string_view line) {
    if (line.find('\t') == std::string_view::npos) return core::words(line);
    std::vector<std::string_view> fields = core::split(line, '\t');
    for (std::string_view& field : fields) field = core::trim(field);
    return fields;
}

}  // namespace

std::optional<AreaLine> AreaLine::parse(std::string_view line) {
    std::vector<std::string_view> fields = listing_fields(line);
    if (fields.size() == 2) {  // the specification's own example has a space after a prefix
        const std::string_view prefix = core::take_word(fields[0]);
        fields.insert(fields.begin(), prefix);
    }
    if (fields.size() < 3 || fields[0].empty() || fields[1].empty() || fields[2].empty()) return std::nullopt;
    fields.resize(5);
    return AreaLine{std::string(fields[0]), std::string(fields[1]), std::string(fields[2]), std::string(fields[3]),
                    core::parse_number<std::uint64_t>(fields[4])};
}

std::string AreaLine::str() const {
    const std::string head = fmt::format("{}\t{}\t{}", prefix, core::one_line(name), letters);
    const std::string tail = count ? fmt::format("\t{}\n", *count) : "\n";
    const std::size_t fixed = head.size() + 1 + tail.size();
    if ((description.empty() && !count) || fixed > longest_listing_line) return head + '\n';
    return head + '\t' + fitted_description(description, fixed) + tail;
}

std::optional<ListLine> ListLine::parse(std::string_view line) {
    std::vector<std::string_view> fields = listing_fields(line);
    fields.resize(3);
    const auto encoding = Encoding::parse(fields[1]);
    if (fields[0].empty() || !encoding) return std::nullopt;
    return ListLine{std::string(fields[0]), *encoding, fields[1].size() > 3 && fields[1][3] == 'y',
                    std::string(fields[2])};
}

std::string ListLine::str() const {
    std::string line =
        fmt::format("{}\t{}{}", core::one_line(name), encoding.str_with_kind(), is_subscribed ? 'y' : 'n');
    const std::string shown = fitted_description(description, line.size() + 2);
    if (!shown.empty()) line += '\t' + shown;
    return line + '\n';
}

std::optional<std::string_view> TextLines::next(core::Problems& problems) {
    while (!cursor_.at_end()) {
        ++number_;
        if (auto line = cursor_.take_line(longest_text_line)) {
            while (line->ends_with('\x1a')) line->remove_suffix(1);  // DOS editors end a file with it
            if (!core::trim(*line).empty()) return line;
            continue;
        }
        problems.damage(fmt::format("{}: the line is longer than {} bytes; skipped", place(), longest_text_line));
        while (!cursor_.at_end() && !cursor_.take_until('\n', longest_text_line)) cursor_.skip(longest_text_line);
    }
    return std::nullopt;
}

std::string TextLines::place() const {
    return fmt::format("{}, line {}", name_, number_);
}

}  // namespace soup
