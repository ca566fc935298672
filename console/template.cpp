#include "console/template.hpp"

#include <fmt/format.h>

#include <optional>
#include <stdexcept>

#include "core/text/charset.hpp"
#include "console/embedded.hpp"

namespace console {
namespace {

struct Scope {
    const Record& record;
    const Scope* outer;
};

struct Tag {
    std::string_view before;  // the text that leads up to it
    char sign;                // one of #^/>, or 0 for a value
    std::string_view name;
};

// Removes the next tag and what stands before it. Null if there is none.
std::optional<Tag> take_tag(std::string_view& source) {
    const std::size_t open = source.find("{{");
    if (open == std::string_view::npos) return std::nullopt;
    const std::size_t close = source.find("}}", open);
    if (close == std::string_view::npos) throw std::logic_error("a template has {{ without }}");
    Tag tag{source.substr(0, open), 0, source.substr(open + 2, close - open - 2)};
    if (tag.name.find_first_of("#^/>") == 0) {
        tag.sign = tag.name[0];
        tag.name.remove_prefix(1);
    }
    source.remove_prefix(close + 2);
    return tag;
}

// Removes the rest of a section that has been opened, and returns what is inside it.
std::string_view take_section(std::string_view& source, std::string_view name) {
    const char* const start = source.data();
    int depth = 0;
    while (const auto tag = take_tag(source)) {
        if (tag->name != name) continue;
        if (tag->sign == '#' || tag->sign == '^') ++depth;
        if (tag->sign == '/' && depth-- == 0) return {start, tag->before.data() + tag->before.size()};
    }
    throw std::logic_error(fmt::format("a template does not close the section \"{}\"", name));
}

const Field& field_named(const Scope& innermost, std::string_view name) {
    for (const Scope* scope = &innermost; scope != nullptr; scope = scope->outer) {
        for (const Field& field : scope->record) {
            if (field.name == name) return field;
        }
    }
    throw std::logic_error(fmt::format("a template uses \"{}\", which has no value", name));
}

bool is_set(const Field& field) {
    if (const auto* text = std::get_if<std::string>(&field.value)) return !text->empty();
    if (const auto* markup = std::get_if<Markup>(&field.value)) return !markup->html.empty();
    if (const auto* records = std::get_if<Records>(&field.value)) return !records->empty();
    return std::get<bool>(field.value);
}

std::string html_of(const Field& field) {
    if (const auto* text = std::get_if<std::string>(&field.value)) return escape_html(*text);
    if (const auto* markup = std::get_if<Markup>(&field.value)) return markup->html;
    throw std::logic_error(fmt::format("a template prints \"{}\", which is not text", field.name));
}

void expand(std::string& out, std::string_view source, const Scope& scope) {
    while (const auto tag = take_tag(source)) {
        out += tag->before;
        if (tag->sign == '/')
            throw std::logic_error(fmt::format("a template closes the section \"{}\", which is not open", tag->name));
        if (tag->sign == '>') {
            expand(out, embedded_file(tag->name), scope);
            continue;
        }
        const Field& field = field_named(scope, tag->name);
        if (tag->sign == 0) {
            out += html_of(field);
            continue;
        }
        const std::string_view inside = take_section(source, tag->name);
        const auto* records = std::get_if<Records>(&field.value);
        if (records != nullptr && tag->sign == '#') {
            for (const Record& record : *records) expand(out, inside, {record, &scope});
        } else if (is_set(field) == (tag->sign == '#')) {
            expand(out, inside, scope);
        }
    }
    out += source;
}

}  // namespace

std::string escape_html(std::string_view utf8) {
    std::string html;
    for (const char c : core::printable(utf8, "\n\t")) {
        switch (c) {
            case '&':
                html += "&amp;";
                break;
            case '<':
                html += "&lt;";
                break;
            case '>':
                html += "&gt;";
                break;
            case '"':
                html += "&quot;";
                break;
            case '\'':
                html += "&#39;";
                break;
            default:
                html += c;
        }
    }
    return html;
}

Markup render(std::string_view source, const Record& values) {
    Markup markup;
    expand(markup.html, source, {values, nullptr});
    return markup;
}

}  // namespace console
