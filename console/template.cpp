#include "console/template.hpp"

#include <fmt/format.h>

#include <kainjow/mustache.hpp>
#include <map>

#include "core/text/charset.hpp"

namespace console {
namespace {

namespace mustache = kainjow::mustache;

const mustache::data& file_named(std::string_view name) {
    static const std::map<std::string_view, mustache::data> files{
#include "generated/console_templates.inc"
    };
    if (const auto file = files.find(name); file != files.end()) return file->second;
    throw std::logic_error(fmt::format("there is no template named {}", name));
}

mustache::data to_data(const Record& record);

struct ToData {
    mustache::data operator()(const std::string& text) const { return (*this)(Markup{escape_html(text)}); }
    // Mustache counts an empty text as true, so that is given as false, which prints as nothing.
    mustache::data operator()(const Markup& markup) const {
        return markup.html.empty() ? mustache::data(false) : markup.html;
    }
    mustache::data operator()(bool flag) const { return flag; }
    mustache::data operator()(const Records& records) const {
        mustache::list list;
        std::ranges::transform(records, std::back_inserter(list), to_data);
        return list;
    }
};

mustache::data to_data(const Record& record) {
    mustache::data object;
    for (const Field& field : record) object.set(std::string(field.name), std::visit(ToData(), field.value));
    return object;
}

// Mustache would print nothing for a misspelt name.
class StrictContext final : public mustache::context<std::string> {
public:
    using context::context;

    [[nodiscard]] const mustache::data* get(const std::string& name) const override {
        if (const mustache::data* value = context::get(name)) return value;
        throw std::logic_error(fmt::format("a template uses \"{}\", which has no value", name));
    }

    [[nodiscard]] const mustache::data* get_partial(const std::string& name) const override {
        return &file_named(name);
    }
};

}  // namespace

std::string_view embedded_file(std::string_view name) {
    return file_named(name).string_value();
}

std::string escape_html(std::string_view utf8) {
    return mustache::html_escape(core::printable(utf8, "\n\t"));
}

Markup render(std::string_view source, const Record& values) {
    mustache::mustache page{std::string(source)};
    // Text was escaped by `to_data`, so no kind of tag can print it raw.
    page.set_custom_escape([](const std::string& html) { return html; });
    const mustache::data data = to_data(values);
    StrictContext context(&data);
    Markup markup{page.is_valid() ? page.render(context) : ""};
    if (!page.is_valid()) throw std::logic_error("a template is invalid: " + page.error_message());
    return markup;
}

}  // namespace console
