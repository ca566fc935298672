#include "fido/areafix_request.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "core/mail/body.hpp"
#include "fido/kludge.hpp"

namespace fido {
namespace {

using Verb = AreaFixCommand::Verb;

constexpr std::array<std::pair<std::string_view, Verb>, 20> areafix_verbs{{
    {"%LIST", Verb::list},
    {"%AVAIL", Verb::unlinked},
    {"%QUERY", Verb::query},
    {"%LINKED", Verb::query},
    {"%UNLINKED", Verb::unlinked},
    {"%HELP", Verb::help},
    {"%INFO", Verb::info},
    {"%STATUS", Verb::info},
    {"%PAUSE", Verb::pause},
    {"%PASSIVE", Verb::pause},
    {"%RESUME", Verb::resume},
    {"%ACTIVE", Verb::resume},
    {"%COMPRESS", Verb::compress},
    {"%COMPRESSION", Verb::compress},
    {"%PACKER", Verb::compress},
    {"%PWD", Verb::password},
    {"%PASSWORD", Verb::password},
    {"%AREAFIXPWD", Verb::password},
    {"%PKTPWD", Verb::packet_password},
    {"%RESCAN", Verb::rescan},
}};

constexpr std::array<std::pair<std::string_view, Verb>, 5> areafix_switches{
    {{"l", Verb::list}, {"q", Verb::query}, {"u", Verb::unlinked}, {"h", Verb::help}, {"i", Verb::info}}};

// Reads R, R=n or D=n into `range`. False if it is none of those.
bool take_rescan_option(std::string_view word, std::optional<RescanRange>& range) {
    const auto number = core::parse_number<std::uint32_t>(word.substr(word.find('=') + 1));
    const bool is_count = number && core::istarts_with(word, "R="), is_days = number && core::istarts_with(word, "D=");
    if (!is_count && !is_days && !core::iequals(word, "R")) return false;
    if (!range) range.emplace();
    if (is_count) range->messages = number;
    if (is_days) range->days = number;
    return true;
}

// The words on a line, and its options. A bare R is an option only after a comma or a slash.
struct TagList {
    std::vector<std::string_view> tags;
    std::optional<RescanRange> rescan;
};

TagList parse_tag_list(std::string_view line, bool takes_bare_count) {
    TagList list;
    bool follows_mark = false;
    for (std::string_view word : core::words(line)) {
        if (word.starts_with('/')) {
            word.remove_prefix(1);
            follows_mark = true;
        }
        for (bool is_first = true; const std::string_view part : core::split(word, ',')) {
            follows_mark = !std::exchange(is_first, false) || follows_mark;
            if (part.empty()) continue;
            const auto count =
                takes_bare_count && !list.tags.empty() ? core::parse_number<std::uint32_t>(part) : std::nullopt;
            if (count)
                list.rescan = RescanRange{count, list.rescan ? list.rescan->days : std::nullopt};
            else if ((part.size() == 1 && !follows_mark) || !take_rescan_option(part, list.rescan))
                list.tags.push_back(part);
            follows_mark = false;
        }
    }
    return list;
}

bool has_sign(std::string_view word) {
    return word.size() > 1 && (word[0] == '+' || word[0] == '-' || word[0] == '=');
}

bool has_letter_or_digit(std::string_view word) {
    return std::ranges::any_of(word, [](char c) { return core::is_letter(c) || core::is_digit(c); });
}

// Whether the words after a signed tag are more tags, and no title or remark: "+ONE TWO", but not "+ONE Its title".
bool are_all_tags(const std::vector<std::string_view>& words) {
    const auto is_tag_in = [&](std::string (*letter_case)(std::string_view)) {
        return std::ranges::all_of(words, [&](std::string_view word) { return word == letter_case(word); });
    };
    const auto rest = std::span(words).subspan(1);
    return std::ranges::all_of(rest, has_sign) ||
           (std::ranges::all_of(rest, has_letter_or_digit) && (is_tag_in(core::upper) || is_tag_in(core::lower)));
}

// Mystic's commands take a piece of text that the tag must hold.
std::string pattern_for(std::string_view filter) {
    return core::is_pattern(filter) ? std::string(filter) : fmt::format("*{}*", filter);
}

class RequestParser {
public:
    explicit RequestParser(const core::Address& author) : author_(author) {}

    void add_line(std::string_view line) {
        std::string_view rest = line;
        const std::string_view word = core::take_word(rest);
        if (core::iequals(word, "%FROM")) return change_sender(core::take_word(rest));
        if (is_for_another_) return;
        if (core::iequals(word, "%ALL") && rest.empty()) return add(Verb::list, "");
        if (core::iequals_any(word, {"%ALL", "%+ALL", "%-ALL"}))
            return add(word[1] == '-' ? Verb::unlink : Verb::link, rest.empty() ? "*" : pattern_for(rest));
        if (word.starts_with("%+") || word.starts_with("%-")) return add_tags(line.substr(1));
        if (word.starts_with('&') || word.starts_with('~')) return add(Verb::unknown, word);
        if (!word.starts_with('%')) return add_tags(line);
        const auto* known =
            std::ranges::find_if(areafix_verbs, [&](auto verb) { return core::iequals(verb.first, word); });
        known == areafix_verbs.end() ? add(Verb::unknown, word) : add_command(known->second, rest);
    }

    void add_switch(std::string_view word) {
        if (word.size() < 2 || (word[0] != '-' && word[0] != '/')) return;
        const std::string_view name = word.substr(1);
        const auto* known =
            std::ranges::find_if(areafix_switches, [&](auto each) { return core::iequals(each.first, name); });
        if (known != areafix_switches.end())
            add(known->second, "");
        else if (!take_rescan_option(name, rescan_all_))
            add(Verb::unknown, word);
    }

    std::vector<AreaFixCommand> finish() {
        bool links_any = false;
        for (AreaFixCommand& command : commands_) {
            if (command.verb != Verb::link) continue;
            links_any = true;
            if (!command.rescan) command.rescan = rescan_all_;
        }
        if (rescan_all_ && !links_any && !is_for_another_) add(Verb::rescan, "*", rescan_all_);
        return std::move(commands_);
    }

private:
    void add(Verb verb, std::string_view argument, std::optional<RescanRange> rescan = std::nullopt) {
        commands_.push_back({verb, std::string(argument), rescan});
    }

    void change_sender(std::string_view address) {
        const auto named = core::FidoAddress::parse(address);
        is_for_another_ = !named || core::Address(*named) != author_;
        if (is_for_another_) add(Verb::from, address);
    }

    void add_command(Verb verb, std::string_view rest) {
        if (verb == Verb::list || verb == Verb::query || verb == Verb::unlinked)
            return add(verb, rest.empty() ? "" : pattern_for(rest));
        if (verb == Verb::password || verb == Verb::packet_password) return add(verb, rest);
        if (verb != Verb::rescan) return add(verb, verb == Verb::compress ? core::take_word(rest) : "");
        const TagList list = parse_tag_list(rest, true);
        const RescanRange range = list.rescan.value_or(RescanRange{});
        if (list.tags.empty()) rescan_all_ = range;
        for (const std::string_view tag : list.tags) add(Verb::rescan, tag, range);
    }

    void add_tags(std::string_view line) {
        TagList list = parse_tag_list(line, false);
        std::vector<std::string_view>& words = list.tags;
        std::string joined;
        if (words.size() == 2 && words[0].size() == 1 && has_sign(joined.append(words[0]).append(words[1])) &&
            has_letter_or_digit(joined))
            words = {joined};
        const bool is_signed = !words.empty() && has_sign(words[0]);
        const bool has_commas = std::cmp_greater_equal(std::ranges::count(line, ',') + 1, words.size());
        const bool has_remark = words.size() > 1 && !((is_signed || has_commas) && are_all_tags(words));
        // Before other words, only a tag as a list spells it counts: "FSX_GEN General chat", but not "General
        // question".
        const bool is_command =
            !words.empty() && (is_signed || has_letter_or_digit(words[0])) &&
            (!has_remark || (!core::is_pattern(words[0]) && (is_signed || words[0] == core::upper(words[0]))));
        if (!is_command) return add(Verb::unknown, core::take_word(line));

        // A sign holds for the tags after it on the line, until the next sign.
        Verb verb = Verb::link;
        for (std::string_view tag : std::span(words).first(has_remark ? 1 : words.size())) {
            if (has_sign(tag)) {
                verb = tag[0] == '+' ? Verb::link : tag[0] == '-' ? Verb::unlink : Verb::rescan;
                tag.remove_prefix(1);
            }
            add(verb, tag,
                verb == Verb::rescan ? list.rescan.value_or(RescanRange{})
                : verb == Verb::link ? list.rescan
                                     : std::nullopt);
        }
        if (has_remark && (is_signed || are_all_tags(words))) add(Verb::ignored, words[1]);
    }

    const core::Address& author_;
    std::vector<AreaFixCommand> commands_;
    std::optional<RescanRange> rescan_all_;
    bool is_for_another_ = false;
};

}  // namespace

bool is_areafix_name(std::string_view name) {
    return core::iequals_any(core::trim(name), {"AreaFix", "AreaMgr", "ConfMgr", "qwkhub"});
}

AreaFixRequest parse_areafix_request(const core::Message& message) {
    RequestParser parser(message.from.address);
    std::optional<std::string> note;
    for (const std::string_view whole_line : core::body_lines(message)) {
        const std::string_view line = core::trim(whole_line);
        if (line.starts_with("---") || line.starts_with("* Origin:") || line == "--") break;
        std::string_view rest = line;
        if (note)
            note->append(message.utf8(whole_line)).push_back('\n');
        else if (core::iequals(core::take_word(rest), "%NOTE"))
            note = rest.empty() ? "" : message.utf8(rest) + '\n';
        else if (!line.empty() && !line.starts_with(kludge_mark) && !line.starts_with("...") &&
                 core::closing_kind(line, message.charset) != core::Closing::tag)
            parser.add_line(line);
    }
    std::string_view subject = message.subject;
    const std::string_view password = core::take_word(subject);
    for (const std::string_view word : core::words(subject)) parser.add_switch(word);
    return {std::string(password), parser.finish(), note.value_or("")};
}

}  // namespace fido
