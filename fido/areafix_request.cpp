#include "fido/areafix_request.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/mail/body.hpp"
#include "fido/kludge.hpp"

namespace fido {
namespace {

using Verb = AreaFixCommand::Verb;

constexpr std::array<std::pair<std::string_view, Verb>, 14> areafix_verbs{{
    {"%LIST", Verb::list},
    {"%AVAIL", Verb::unlinked},
    {"%QUERY", Verb::query},
    {"%LINKED", Verb::query},
    {"%UNLINKED", Verb::unlinked},
    {"%HELP", Verb::help},
    {"%PAUSE", Verb::pause},
    {"%PASSIVE", Verb::pause},
    {"%RESUME", Verb::resume},
    {"%ACTIVE", Verb::resume},
    {"%COMPRESS", Verb::compress},
    {"%COMPRESSION", Verb::compress},
    {"%PACKER", Verb::compress},
    {"%RESCAN", Verb::rescan},
}};

// The tags on a line, and its options R, R=n and D=n, which follow a comma, a slash or a space.
struct TagList {
    std::vector<std::string> tags;
    std::optional<RescanRange> rescan;
};

TagList parse_tag_list(std::string_view line, bool takes_bare_count) {
    TagList list;
    const auto range = [&]() -> RescanRange& { return list.rescan ? *list.rescan : list.rescan.emplace(); };
    for (const std::string_view word : core::words(line)) {
        bool is_option = word.starts_with('/');
        for (const std::string_view part : core::split(word.substr(is_option ? 1 : 0), ',')) {
            const auto number = core::parse_number<std::uint32_t>(part.substr(part.find('=') + 1));
            const bool is_count = takes_bare_count && !list.tags.empty() && core::parse_number<std::uint32_t>(part);
            if (number && (core::istarts_with(part, "R=") || is_count))
                range().messages = number;
            else if (number && core::istarts_with(part, "D="))
                range().days = number;
            else if (is_option && core::iequals(part, "R"))
                range();
            else if (!part.empty())
                list.tags.emplace_back(part);
            is_option = true;
        }
    }
    return list;
}

class RequestParser {
public:
    void add_line(std::string_view line) {
        std::string_view rest = line;
        const std::string_view word = core::take_word(rest);
        if (core::iequals_any(word, {"%+ALL", "%ALL"})) return add(Verb::link, "*");
        if (core::iequals(word, "%-ALL")) return add(Verb::unlink, "*");
        if (word.starts_with('&') || word.starts_with('~')) return add(Verb::unknown, word);
        if (!word.starts_with('%')) return add_tags(line);

        const auto* known =
            std::ranges::find_if(areafix_verbs, [&](auto verb) { return core::iequals(verb.first, word); });
        if (known == areafix_verbs.end()) return add(Verb::unknown, word);
        if (known->second != Verb::rescan)
            return add(known->second, known->second == Verb::compress ? core::take_word(rest) : "");
        const TagList list = parse_tag_list(rest, true);
        const RescanRange range = list.rescan.value_or(RescanRange{});
        if (list.tags.empty()) rescan_all_ = range;
        for (const std::string& tag : list.tags) add(Verb::rescan, tag, range);
    }

    void add_switch(std::string_view word) {
        if (core::iequals(word, "-l")) add(Verb::list, "");
        if (core::iequals(word, "-q")) add(Verb::query, "");
        if (core::iequals(word, "-u")) add(Verb::unlinked, "");
        if (core::iequals(word, "-h")) add(Verb::help, "");
        if (core::iequals(word, "-r") && !rescan_all_) rescan_all_.emplace();
    }

    std::vector<AreaFixCommand> finish() {
        bool links_any = false;
        for (AreaFixCommand& command : commands_) {
            if (command.verb != Verb::link) continue;
            links_any = true;
            if (!command.rescan) command.rescan = rescan_all_;
        }
        if (rescan_all_ && !links_any) add(Verb::rescan, "*", rescan_all_);
        return std::move(commands_);
    }

private:
    void add(Verb verb, std::string_view argument, std::optional<RescanRange> rescan = std::nullopt) {
        commands_.push_back({verb, std::string(argument), rescan});
    }

    // A sign holds for the tags after it on the line, until the next sign.
    void add_tags(std::string_view line) {
        const TagList list = parse_tag_list(line, false);
        Verb verb = Verb::link;
        for (std::string_view tag : list.tags) {
            if (tag[0] == '+' || tag[0] == '-' || tag[0] == '=') {
                verb = tag[0] == '+' ? Verb::link : tag[0] == '-' ? Verb::unlink : Verb::rescan;
                tag.remove_prefix(1);
            }
            if (tag.empty()) continue;
            if (verb == Verb::rescan)
                add(verb, tag, list.rescan.value_or(RescanRange{}));
            else
                add(verb, tag, verb == Verb::link ? list.rescan : std::nullopt);
        }
    }

    std::vector<AreaFixCommand> commands_;
    std::optional<RescanRange> rescan_all_;
};

}  // namespace

bool is_areafix_name(std::string_view name) {
    return core::iequals_any(core::trim(name), {"AreaFix", "AreaMgr", "ConfMgr", "qwkhub"});
}

AreaFixRequest parse_areafix_request(const core::Message& message) {
    RequestParser parser;
    for (const std::string_view whole_line : core::body_lines(message)) {
        const std::string_view line = core::trim(whole_line);
        if (line.starts_with("---") || line.starts_with("* Origin:") || line == "--") break;
        if (line.empty() || line.starts_with(kludge_mark) || line.starts_with("...")) continue;
        parser.add_line(line);
    }
    std::string_view subject = message.subject;
    const std::string_view password = core::take_word(subject);
    for (const std::string_view word : core::words(subject)) parser.add_switch(word);
    return {std::string(password), parser.finish()};
}

}  // namespace fido
