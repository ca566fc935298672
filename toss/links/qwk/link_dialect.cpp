#include "toss/links/qwk/link_dialect.hpp"

#include <array>

namespace toss::qwk_links {
namespace {

qwk::Dialect defaults_of(hub::QwkDialect dialect) {
    switch (dialect) {
        case hub::QwkDialect::classic:
            return qwk::Dialect::classic();
        case hub::QwkDialect::synchronet:
            return qwk::Dialect::synchronet();
        case hub::QwkDialect::mystic:
            return qwk::Dialect::mystic();
        case hub::QwkDialect::reader:
            break;
    }
    return qwk::Dialect::reader();
}

qwk::NetStatusForm form_of(hub::QwkNetStatus status) {
    using Form = qwk::NetStatusForm;
    constexpr std::array forms{Form::none, Form::blocks, Form::markmail, Form::kmail, Form::none};
    return forms.at(static_cast<std::size_t>(status));
}

}  // namespace

qwk::Dialect dialect_of(const hub::Link& link, const hub::Config& config) {
    const hub::QwkLinkSettings& given = link.qwk();
    qwk::Dialect dialect = defaults_of(given.dialect);
    if (given.net_status) dialect.net_status = form_of(*given.net_status);
    dialect.voting = given.voting.value_or(dialect.voting);
    dialect.closures = given.closures.value_or(dialect.closures);
    dialect.indexes = given.indexes.value_or(dialect.indexes);
    dialect.control_files = given.control_files.value_or(dialect.control_files);

    qwk::Style& style = dialect.style;
    if (given.charset) {
        style.utf8 = *given.charset == core::Charset::utf8;
        if (!style.utf8) style.charset = *given.charset;
    }
    style.line_end = given.line_end.value_or(qwk::usual_line_end(style.charset));
    style.colour = given.colour.value_or(style.colour);
    style.headers = given.headers.value_or(style.headers);
    style.at_lines = given.at_lines.value_or(style.at_lines);
    style.qwke = given.qwke.value_or(style.qwke);
    style.upper_case_names = given.upper_case_names.value_or(style.upper_case_names);
    if (style.is_network) style.tag_line = given.tag_line.value_or(config.qwk.tag_line);
    return dialect;
}

std::string cache_key_of(const qwk::Style& style) {
    return fmt::format("{} {:d}{:d}{:d}{:d}{:d}{:d}{:d}{}{}{}", static_cast<int>(style.charset), style.utf8,
                       style.headers, style.at_lines, style.qwke, style.upper_case_names, style.is_network,
                       static_cast<int>(style.colour), style.line_end, style.private_mark, style.tag_line);
}

}  // namespace toss::qwk_links
