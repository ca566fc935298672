#include "hub/config/links/qwk.hpp"

#include "hub/config/config.hpp"
#include "hub/config/fields.hpp"

namespace hub {
namespace {

void read_qwk_conferences(const Value& value, Link& link) {
    std::set<core::AreaTag> numbered;
    for (const auto& [number, item] : value.pairs()) {
        const auto tag = item.as<core::AreaTag>();
        if (!numbered.insert(tag).second) item.fail(fmt::format("{} has two numbers", tag));
        if (!link.qwk.conferences.emplace(number.as<core::Conference>(), tag).second)
            number.fail("this number is given twice");
        link.areas.add(tag);
    }
}

void read_qwk_network_keys(Fields& fields, Link& link) {
    QwkLinkSettings& qwk = link.qwk;
    qwk.dialect = static_cast<QwkDialect>(fields.need("dialect").choice({"classic", "synchronet", "mystic"}));
    if (const auto value = fields.find("net_status"))
        qwk.net_status = static_cast<QwkNetStatus>(value->choice({"none", "blocks", "markmail", "kmail", "ignore"}));
    link.trust_routes = link.type == LinkType::qwk_hub;
    fields.read("trust_routes", link.trust_routes);
    fields.read("voting", qwk.voting);
    fields.read("at_lines", qwk.at_lines);
    fields.read("tag_line", qwk.tag_line);
    if (link.type == LinkType::qwk_hub)
        fields.read("control_name", qwk.control_name);
    else
        fields.read("control_files", qwk.control_files);
}

}  // namespace

void read_qwk_link(Fields& fields, Link& link) {
    QwkLinkSettings& qwk = link.qwk;
    if (link.is_qwk_system()) read_qwk_network_keys(fields, link);
    if (const auto value = fields.find("conferences")) read_qwk_conferences(*value, link);
    fields.read("charset", qwk.charset);
    if (const auto value = fields.find("line_end")) qwk.line_end = "\xE3\r\n"[value->choice({"pi", "cr", "lf"})];
    if (const auto value = fields.find("colour"))
        qwk.colour = static_cast<core::Colour>(value->choice({"strip", "keep", "ansi"}));
    fields.read("headers", qwk.headers);
    fields.read("qwke", qwk.qwke);
    fields.read("upper_case_names", qwk.upper_case_names);
    if (link.type == LinkType::qwk_hub) return;
    fields.read("indexes", qwk.indexes);
    fields.read("door_commands", qwk.door_commands);
    if (link.type == LinkType::qwk_node) fields.read("door_users", qwk.door_users);
}

void read_qwk_section(Fields& fields, Config& config) {
    QwkSettings& qwk = config.qwk;
    qwk.tag_line = config.identity.name;
    fields.read("tag_line", qwk.tag_line);
    fields.read("phone", qwk.phone);
    const auto read_path = [&](std::string_view key, core::Path& into, const char* usual) {
        into = config.paths.config.parent_path() / usual;
        fields.read(key, into);
    };
    read_path("welcome", qwk.welcome, "screens/welcome");
    read_path("news", qwk.news, "screens/news");
    read_path("goodbye", qwk.goodbye, "screens/goodbye");
    read_path("bulletins", qwk.bulletins, "bulletins");
    read_path("inbox", qwk.inbox, "inbox");
}

}  // namespace hub
