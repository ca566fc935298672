#include "soup/article/html.hpp"

#include <glib.h>

#include <array>
#include <utility>

#include "core/text/ascii.hpp"

namespace soup {
namespace {

// Removes a character reference from `html`, which begins with '&'. One that is not known stays as it is written.
std::string take_reference(std::string_view& html) {
    constexpr std::size_t longest_reference = 10;
    constexpr std::array<std::pair<std::string_view, std::string_view>, 6> named{
        {{"amp", "&"}, {"lt", "<"}, {"gt", ">"}, {"quot", "\""}, {"apos", "'"}, {"nbsp", " "}}};
    const std::size_t end = html.substr(0, longest_reference).find(';');
    const std::string_view name = end == std::string_view::npos ? "" : html.substr(1, end - 1);
    std::string text;
    for (const auto& [known, character] : named) {
        if (name == known) text = character;
    }
    if (name.starts_with('#')) {
        const bool is_hex = core::istarts_with(name, "#x");
        const gunichar code = core::parse_number<gunichar>(name.substr(is_hex ? 2 : 1), is_hex ? 16 : 10).value_or(0);
        std::array<char, 6> utf8{};
        if (code >= ' ' && g_unichar_validate(code) != 0) {
            text.assign(utf8.data(), static_cast<std::size_t>(g_unichar_to_utf8(code, utf8.data())));
        }
    }
    html.remove_prefix(text.empty() ? 1 : end + 1);
    return text.empty() ? "&" : text;
}

std::string_view link_target(std::string_view tag) {
    const std::size_t at = core::lower(tag).find("href=");
    if (at == std::string_view::npos) return {};
    tag.remove_prefix(at + 5);
    if (!tag.starts_with('"') && !tag.starts_with('\'')) return core::take_word(tag);
    return tag.substr(1, tag.find(tag[0], 1) - 1);
}

}  // namespace

std::string html_to_text(std::string_view html) {
    std::string text;
    std::string_view target;
    std::string hidden_until;
    bool is_preformatted = false;
    const std::size_t after_last_tag = html.size() - (html.rfind('>') + 1);
    while (!html.empty()) {
        const char c = html[0];
        const bool is_tag = c == '<' && html.size() > after_last_tag && html.size() > 1 &&
                            (core::is_letter(html[1]) || html[1] == '/' || html[1] == '!');
        if (is_tag) {
            const std::string_view tag = core::take_until(html, '>').substr(1);
            const std::string name = core::lower(tag.substr(0, tag.find_first_of(" \t\n/", 1)));
            const std::string_view element = std::string_view(name).substr(name.starts_with('/') ? 1 : 0);
            if (name == hidden_until) hidden_until.clear();
            if (!hidden_until.empty()) continue;
            if (name == "script" || name == "style") hidden_until = '/' + name;
            if (element == "pre") is_preformatted = name == element;
            if (name == "a") target = link_target(tag);
            if (name == "/a" && !target.empty() && !text.ends_with(target))
                text.append(" <").append(target).append(">");
            if (name == "/a") target = {};
            if (name == "td" || name == "th") text += ' ';
            const bool is_block =
                core::iequals_any(element, {"p", "div", "li", "tr", "pre", "blockquote", "hr", "title"}) ||
                (element.size() == 2 && element[0] == 'h' && core::is_digit(element[1]));
            if (element == "br" || (is_block && !text.empty() && !text.ends_with('\n'))) text += '\n';
        } else if (!hidden_until.empty()) {
            html.remove_prefix(1);
        } else if (c == '&') {
            text += take_reference(html);
        } else {
            const bool is_space = !is_preformatted && (c == ' ' || c == '\t' || c == '\n');
            if (!is_space || (!text.empty() && text.back() != ' ' && text.back() != '\n')) text += is_space ? ' ' : c;
            html.remove_prefix(1);
        }
    }
    return text;
}

}  // namespace soup
