#include "hub/config/area_list.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/error.hpp"
#include "core/text/charset.hpp"

namespace hub {
namespace {

using ListWords = std::vector<std::string_view>;

struct ListLine {
    std::size_t number;
    std::string_view text;
};

bool has_any(std::string_view text, std::string_view characters) {
    return text.find_first_of(characters) != std::string_view::npos;
}

// Lists are pasted from web pages and word processors, whose spaces are not all ASCII.
std::string with_plain_spaces(std::string_view utf8) {
    std::string text;
    while (!utf8.empty()) {
        const std::string_view before = utf8;
        const char32_t code = core::take_character(utf8, core::Charset::utf8);
        if (code == 0xA0 || code == 0x202F || code == 0x3000 || (code >= 0x2000 && code <= 0x200A) || code == '\f')
            text += ' ';
        else if (code != 0xFEFF && code != 0x200B)
            text += before.substr(0, before.size() - utf8.size());
    }
    return text;
}

// In AREAS.BBS, # before a message base's path marks pass-through, so only "# " and "##" start a comment.
bool is_list_comment(std::string_view line) {
    const bool has_no_words = std::none_of(
        line.begin(), line.end(), [](char c) { return core::is_letter(c) || core::is_digit(c) || (c & 0x80) != 0; });
    return has_no_words || has_any(line.substr(0, 1), ";%") || line.starts_with("# ") || line.starts_with("##");
}

// zone:net/node.point, or a short form (net/node, node or .point) that takes the rest from `previous`.
std::optional<core::FidoAddress> parse_link_address(const core::FidoAddress& previous, std::string_view word) {
    if (has_any(word, ":")) return core::FidoAddress::parse(word);
    if (has_any(word, "/")) return core::FidoAddress::parse(fmt::format("{}:{}", previous.zone, word));
    if (word.starts_with('.')) return core::FidoAddress::parse(previous.boss().str().append(word));
    return core::FidoAddress::parse(fmt::format("{}:{}/{}", previous.zone, previous.net, word));
}

bool is_link_address(std::string_view word) {
    return has_any(word, "/") && parse_link_address({1, 1, 1}, core::take_until(word, ','));
}

bool looks_like_areas_bbs(const ListLine& line) {
    const ListWords words = core::words(line.text);
    if (words.size() < 2) return false;
    if (has_any(words[0].substr(0, 1), "$#!/") || has_any(words[0], "\\") || core::iequals(words[0], "P")) return true;
    return is_link_address(words[1]) || (words.size() > 2 && is_link_address(words[2]));
}

// Area TAG LEVEL FLAGS Description
bool looks_like_file_echo(const ListLine& line) {
    const ListWords words = core::words(line.text);
    return words.size() > 3 && core::iequals(words[0], "Area") && core::parse_number<unsigned>(words[2]);
}

class ListParser {
public:
    ListParser(std::string_view text, const ListOptions& options) : options_(options), text_(with_plain_spaces(text)) {
        std::string_view rest = text_;
        for (std::size_t number = 1; !rest.empty(); ++number) {
            const ListLine line{number, core::trim(core::take_until(rest, '\n'))};
            if (core::printable(line.text, "\t") != line.text)
                fail(line, "this line has a control character, so the file is no area list");
            if (!is_list_comment(line.text))
                lines_.push_back(line);
            else if (lines_.empty())
                preamble_ += core::lower(line.text) + '\n';
        }
    }

    AreaList parse() {
        list_.format = options_.format ? *options_.format : detect();
        for (const ListLine& line : lines_) {
            if (list_.format == ListFormat::na)
                read_na(line);
            else
                read_areas_bbs(line);
        }
        if (list_.areas.empty()) throw core::UsageError(options_.file_name + " lists no areas");
        return std::move(list_);
    }

private:
    [[noreturn]] void fail(const ListLine& line, std::string_view cause) const {
        throw core::UsageError(fmt::format("{}:{}: {}", options_.file_name, line.number, cause));
    }

    [[nodiscard]] bool most_lines(bool (*test)(const ListLine&)) const {
        return 2 * std::ranges::count_if(lines_, test) > std::ssize(lines_);
    }

    // Many file echo lists look exactly like message area lists; only the file name or opening comments differ.
    [[nodiscard]] std::string_view sign_of_file_echoes() const {
        if (most_lines(looks_like_file_echo)) return "its lines have the form \"Area TAG level flags\"";
        const auto says = [&](const char* words) { return preamble_.find(words) != std::string::npos; };
        if ((says("file echo") || says("fileecho") || says("file-echo") || says("file area") || says("filebone")) &&
            !says("message") && !says("echomail"))
            return "its heading says so";
        std::string name = options_.file_name.substr(options_.file_name.rfind('/') + 1);
        std::replace_if(
            name.begin(), name.end(), [](char c) { return !core::is_letter(c); }, ' ');
        for (const std::string_view word : core::words(name)) {
            if (core::iequals_any(word, {"file", "files", "fileecho", "fileechos", "filebone", "filegate", "fdn"}))
                return "its name says so";
        }
        return {};
    }

    [[nodiscard]] ListFormat detect() const {
        if (core::iends_with(options_.file_name, ".bbs") || most_lines(looks_like_areas_bbs))
            return ListFormat::areas_bbs;
        if (const std::string_view sign = sign_of_file_echoes(); !sign.empty()) {
            throw core::UsageError(
                fmt::format("{} is a list of file echoes ({}), and qwkhub carries messages only. Import the network's "
                            "list of message areas; if this is that list, give --format na",
                            options_.file_name, sign));
        }
        return ListFormat::na;
    }

    ListedArea& area_named(const ListLine& line, std::string_view word) {
        // These characters are legal in a tag, but here they mean that the list was saved as CSV or a table.
        if (has_any(word, ",;\"|="))
            fail(line, fmt::format("\"{}\" is no area tag; separate the fields with spaces, without quotes", word));
        const auto tag = core::AreaTag::parse(word);
        if (!tag) fail(line, core::AreaTag::error_for(word));
        const auto [place, is_new] = index_by_tag_.emplace(*tag, list_.areas.size());
        if (is_new) list_.areas.push_back({*tag});
        return list_.areas[place->second];
    }

    // Any line parses as a tag and a title. So a heading is a first line that alone starts with a mixed-case word.
    [[nodiscard]] bool is_heading(const ListLine& line) const {
        const auto has_one_case = [](const ListLine& each) {
            std::string_view rest = each.text;
            const std::string_view word = core::take_word(rest);
            return core::upper(word) == word || core::lower(word) == word;
        };
        return &line == &lines_.front() && lines_.size() > 2 && !has_one_case(line) &&
               std::all_of(lines_.begin() + 1, lines_.end(), has_one_case);
    }

    void read_na(const ListLine& line) {
        if (line.text.starts_with('#')) return;
        if (is_heading(line))
            fail(line, "this looks like a heading; put a ; before it, or if it is an area, write its tag in capitals");
        std::string_view rest = line.text;
        ListedArea& area = area_named(line, core::take_word(rest));
        if (area.title.empty()) area.title = fmt::format("{}", fmt::join(core::words(rest), " "));
    }

    void read_areas_bbs(const ListLine& line) {
        std::string fields(line.text.substr(0, line.text.find(';')));
        std::replace(fields.begin(), fields.end(), ',', ' ');
        const ListWords words = core::words(fields);
        if (words.empty()) return;
        // A classic AREAS.BBS begins with the line "Origin text ! Sysop"; skip it.
        if (&line == &lines_.front() && fields.find('!', 1) != std::string::npos && !is_link_address(words.back()))
            return;
        const std::size_t tag = words.size() > 1 && !is_link_address(words[1]) ? 1 : 0;
        if (words[tag] == "*") return;  // SBBSecho's base for unknown areas
        if (tag == 0 && has_any(words[0], "/\\")) fail(line, "the area's tag is missing after its base");
        ListedArea& area = area_named(line, words[tag]);
        core::FidoAddress previous = options_.home;
        for (std::size_t i = tag + 1; i < words.size(); ++i) {
            const auto link = parse_link_address(previous, words[i]);
            if (!link || link->zone == 0)
                fail(line, fmt::format("\"{}\" is not a Fido address such as 21:1/100", words[i]));
            previous = *link;
            if (std::ranges::find(area.links, *link) == area.links.end()) area.links.push_back(*link);
        }
    }

    const ListOptions& options_;
    std::string text_;
    std::string preamble_;  // the comments before the first area, in lower case
    std::vector<ListLine> lines_;
    std::map<core::AreaTag, std::size_t> index_by_tag_;
    AreaList list_;
};

}  // namespace

AreaList parse_area_list(std::string_view text, const ListOptions& options) {
    return ListParser(text, options).parse();
}

}  // namespace hub
