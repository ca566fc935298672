#include "hub/config/links/qwk.hpp"

#include "hub/config/config.hpp"
#include "hub/config/fields.hpp"

namespace hub {
namespace {

void read_qwk_conferences(const Value& value, Link& link, QwkLinkSettings& qwk) {
    for (const auto& [number, item] : value.pairs()) {
        const auto tag = item.as<core::AreaTag>();
        if (!link.mapped_areas.insert(tag).second) item.fail(fmt::format("{} has two numbers", tag));
        if (!qwk.conferences.emplace(number.as<core::Conference>(), tag).second)
            number.fail("this number is given twice");
        link.areas.add(tag);
    }
}

void read_qwk_system_keys(Fields& fields, Link& link, QwkLinkSettings& qwk, const Identity& hub) {
    const Value name = fields.need("name");
    if (name.as<core::QwkId>() == hub.id) name.fail("this is the hub's own ID");
    link.address = core::QwkRoute{{link.qwk_id()}};
    qwk.dialect = static_cast<QwkDialect>(fields.need("dialect").choice({"classic", "synchronet", "mystic"}));
    if (const auto value = fields.find("net_status"))
        qwk.net_status = static_cast<QwkNetStatus>(value->choice({"none", "blocks", "markmail", "kmail", "ignore"}));
    link.trust_routes = link.is_uplink();
    fields.read("trust_routes", link.trust_routes);
    fields.read("voting", qwk.voting);
    fields.read("closures", qwk.closures);
    fields.read("at_lines", qwk.at_lines);
    fields.read("tag_line", qwk.tag_line);
    if (link.is_uplink())
        fields.read("control_name", qwk.control_name);
    else
        fields.read("control_files", qwk.control_files);
}

void read_qwk_keys(Fields& fields, Link& link, const Identity& hub) {
    auto& qwk = link.settings.emplace<QwkLinkSettings>();
    if (!link.is_reader()) read_qwk_system_keys(fields, link, qwk, hub);
    if (const auto value = fields.find("conferences")) read_qwk_conferences(*value, link, qwk);
    fields.read("netmail_conference", qwk.netmail_conference);
    if (qwk.netmail_conference && qwk.conferences.contains(*qwk.netmail_conference))
        fields.need("netmail_conference").fail("this number is an area's, under conferences");
    fields.read("charset", qwk.charset);
    if (const auto value = fields.find("line_end"))
        qwk.line_end = "\xE3\r\n\f"[value->choice({"pi", "cr", "lf", "ff"})];
    if (const auto value = fields.find("colour"))
        qwk.colour = static_cast<core::Colour>(value->choice({"strip", "keep", "ansi"}));
    fields.read("headers", qwk.headers);
    fields.read("qwke", qwk.qwke);
    fields.read("upper_case_names", qwk.upper_case_names);
    if (link.is_uplink()) return;
    fields.read("indexes", qwk.indexes);
    fields.read("door_commands", qwk.door_commands);
    if (!link.is_reader()) fields.read("door_users", qwk.door_users);
}

constexpr std::string_view missing_dialect =
    "a QWK node or hub needs --dialect classic, synchronet or mystic; --type names other kinds of link";

}  // namespace

constexpr LinkKind qwk_node_kind{.name = "qwk-node",
                                 .network = core::Format::qwk,
                                 .role = Role::node,
                                 .adapter = "qwk",
                                 .read_keys = read_qwk_keys,
                                 .outgoing_packet = "{hub}.QWK",
                                 .incoming_packet = "{hub}.REP",
                                 .required_key = "dialect",
                                 .missing_key_error = missing_dialect};

constexpr LinkKind qwk_hub_kind{.name = "qwk-hub",
                                .network = core::Format::qwk,
                                .role = Role::uplink,
                                .adapter = "qwk",
                                .read_keys = read_qwk_keys,
                                .outgoing_packet = "{link}.REP",
                                .incoming_packet = "{link}.QWK",
                                .required_key = "dialect",
                                .missing_key_error = missing_dialect};

constexpr LinkKind qwk_reader_kind{.name = "qwk-reader",
                                   .network = core::Format::local,
                                   .role = Role::reader,
                                   .adapter = "qwk",
                                   .read_keys = read_qwk_keys,
                                   .outgoing_packet = "{hub}.QWK",
                                   .incoming_packet = "{hub}.REP"};

void read_qwk_section(Fields& fields, Config& config) {
    QwkSettings& qwk = config.qwk;
    qwk.tag_line = config.identity.name;
    fields.read("tag_line", qwk.tag_line);
    fields.read("phone", qwk.phone);
    const core::Path home = config.paths.config.parent_path();
    fields.read("welcome", qwk.welcome, home / "screens/welcome");
    fields.read("news", qwk.news, home / "screens/news");
    fields.read("goodbye", qwk.goodbye, home / "screens/goodbye");
    fields.read("bulletins", qwk.bulletins, home / "bulletins");
    fields.read("inbox", qwk.inbox, home / "inbox");
}

}  // namespace hub
