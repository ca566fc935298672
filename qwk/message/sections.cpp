#include "qwk/message/sections.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/error.hpp"
#include "core/text/ascii.hpp"
#include "core/text/charset.hpp"

namespace qwk {
namespace {

constexpr std::size_t longest_key_line = 8192;
constexpr std::size_t longest_value = 1023;

std::optional<std::string_view> section_name(std::string_view line) {
    if (!line.starts_with('[')) return std::nullopt;
    line = core::trim_end(line);
    if (!line.ends_with(']')) return std::nullopt;
    return line.substr(1, line.size() - 2);
}

std::optional<std::uint64_t> section_offset(std::string_view line) {
    const auto name = section_name(line);
    return name ? core::parse_number<std::uint64_t>(*name, 16) : std::nullopt;
}

}  // namespace

std::optional<KeyLine> KeyLine::parse(std::string_view line) {
    const auto at = static_cast<std::size_t>(std::ranges::find_if(line, [](char c) { return c == ':' || c == '='; }) -
                                             line.begin());
    if (at == 0 || at == line.size()) return std::nullopt;
    return KeyLine{line, core::trim(line.substr(0, at)), core::trim(line.substr(at + 1)), line[at]};
}

std::optional<std::string_view> Section::value(std::string_view key) const {
    for (const KeyLine& line : lines)
        if (line.key.size() == key.size() && core::iequals(line.key, key)) return line.value;
    return std::nullopt;
}

SectionFile::SectionFile(const core::Member* member, const core::Limits& limits, core::Problems& problems)
    : name_(member ? member->name : ""),
      cursor_(member ? member->bytes : core::Bytes()),
      max_lines_(limits.control_lines),
      max_bytes_(limits.message_bytes),
      problems_(problems) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    const std::uint64_t start = cursor_.peek(byte_order_mark.size()) == byte_order_mark ? byte_order_mark.size() : 0;
    cursor_.seek(start);
    bool is_in_order = true;
    while (const auto line = take_line()) {
        if (!section_name(*line)) continue;
        const auto offset = section_offset(*line);
        ++(offset ? offset_count_ : title_count_);
        is_in_order = is_in_order && (!offset || *offset >= last_offset_);
        last_offset_ = std::max(last_offset_, offset.value_or(0));
    }
    cursor_.seek(start);
    if (is_in_order) {
        ahead_ = next_place();
        return;
    }
    while (const auto place = next_place()) {
        // Keeps the table to a small part of what the packet may take.
        if (table_.size() >= limits.unpacked_bytes / 512)
            core::throw_limit(name_ + ", whose sections are out of order,", "unpacked_bytes", limits.unpacked_bytes);
        table_.push_back(*place);
    }
    std::sort(table_.begin(), table_.end());
}

const Section* SectionFile::find(std::uint64_t offset) {
    if (table_.empty()) {
        while (ahead_ && ahead_->name < offset) ahead_ = next_place();
        if (!ahead_ || ahead_->name != offset) return nullptr;
    } else {
        const auto place = std::lower_bound(table_.begin(), table_.end(), Place{offset, 0});
        if (place == table_.end() || place->name != offset) return nullptr;
        cursor_.seek(place->start);
    }
    ++used_;
    read_section();
    return &section_;
}

// An overlong line is given as far as it fits.
std::optional<std::string_view> SectionFile::take_line() {
    if (cursor_.at_end()) return std::nullopt;
    if (const auto line = cursor_.take_line(longest_key_line)) return line;
    const std::uint64_t start = cursor_.offset();
    while (!cursor_.at_end() && !cursor_.take_line(longest_key_line)) {
        cursor_.skip(longest_key_line);
        if (cursor_.offset() - start > max_bytes_)
            core::throw_limit(fmt::format("{}: the line at offset {}", name_, start), "message_bytes", max_bytes_);
    }
    const std::uint64_t end = cursor_.offset();
    cursor_.seek(start);
    const std::string_view line = cursor_.peek(longest_key_line);
    cursor_.seek(end);
    return line;
}

std::optional<SectionFile::Place> SectionFile::next_place() {
    while (const auto line = take_line())
        if (const auto offset = section_offset(*line)) return Place{*offset, cursor_.offset()};
    return std::nullopt;
}

void SectionFile::read_section() {
    const std::uint64_t start = cursor_.offset();
    text_.clear();
    ahead_.reset();
    std::uint64_t count = 0;
    std::size_t line_start = 0;
    bool may_continue = false;
    while (const auto line = take_line()) {
        if (const auto offset = section_offset(*line)) {
            ahead_ = Place{*offset, cursor_.offset()};
            break;
        }
        const std::string_view content = core::trim(*line);
        const bool is_indented = line->starts_with(' ') || line->starts_with('\t');
        if (content.empty() || (!is_indented && content.starts_with(';'))) {
            may_continue = false;
        } else if (is_indented && may_continue) {
            if (text_.size() - line_start < longest_key_line) text_.append(" ").append(content);
        } else {
            if (++count > max_lines_)
                core::throw_limit(fmt::format("{}: the section at offset {}", name_, start), "control_lines",
                                  max_lines_);
            if (line->size() >= longest_key_line)
                problems_.warn(fmt::format("{}: a line of the section at offset {} was cut short", name_, start));
            line_start = text_.size();
            text_.append("\n").append(content);
            // Where the keys themselves are indented, indentation folds nothing.
            may_continue = !is_indented && !content.starts_with('[');
        }
    }

    section_.title = {};
    section_.lines.clear();
    for (std::string_view rest = text_; !rest.empty();) {
        const std::string_view line = core::take_until(rest, '\n');
        if (const auto title = section_name(line)) {
            if (!section_.title.empty() || !section_.lines.empty()) break;
            section_.title = *title;
        } else if (const auto parsed = KeyLine::parse(line); parsed && !line.starts_with('[')) {
            section_.lines.push_back(*parsed);
        }
    }
}

void append_key(std::string& section, std::string_view key, std::string_view value, core::Charset charset) {
    section.append(key).append(": ");
    const std::size_t start = section.size();
    section.append(core::cut(value, longest_value, charset));
    std::replace_if(
        section.begin() + static_cast<std::ptrdiff_t>(start), section.end(),
        [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
    section += "\r\n";
}

}  // namespace qwk
