#include "hub/config/declarations.hpp"

#include "core/error.hpp"

namespace hub {
namespace {

void read_area_set(Fields& fields, std::string_view key, AreaSet& set) {
    const auto value = fields.find(key);
    if (!value) return;
    for (const Value& item : value->list()) {
        if (core::is_pattern(item.text()))
            set.patterns.push_back(item.text());
        else
            set.add(item.as<core::AreaTag>());
    }
}

// Remembers where each name was declared.
template <class Key>
class Uniqueness {
public:
    explicit Uniqueness(std::string_view what) : what_(what) {}
    void add(const Key& key, const Location& location) {
        const auto [first, is_new] = locations_.emplace(key, &location);
        if (!is_new)
            throw core::UsageError(
                fmt::format("{}: {} {} is already used at {}", location.str(), what_, key, first->second->str()));
    }

private:
    std::string_view what_;
    std::map<Key, const Location*> locations_;
};

void check_uplink(const Area& area, const core::LinkName& uplink, const Config& config) {
    for (const Link& link : config.links) {
        if (link.name == uplink && link.has_fido_address()) return;
    }
    throw core::UsageError(
        fmt::format("{}: areas.groupmail.uplink: there is no Fido link named {}", area.location.str(), uplink));
}

}  // namespace

Area read_area(const Value& item) {
    Fields fields = item.fields();
    Area area = Area::with_tag(fields.need("tag").as<core::AreaTag>());
    area.location = item.location();
    fields.read("conference", area.conference);
    fields.read("title", area.title);
    if (const auto value = fields.find("newsgroup")) {
        area.newsgroup = value->text();
        if (core::words(area.newsgroup).size() != 1 || area.newsgroup.find(',') != std::string::npos)
            value->fail("a newsgroup's name is one word, with no comma");
    }
    fields.read("restricted", area.restricted);
    fields.read("gate", area.gate);
    fields.read("keep_days", area.keep_days);
    fields.read("keep_messages", area.keep_messages);
    if (const auto value = fields.find("groupmail")) {
        Fields group = value->fields();
        area.groupmail = read_group_settings(group, area.pass_through);
    }
    fields.finish();
    return area;
}

Link read_link(const Value& item, const Identity& hub) {
    Fields fields = item.fields();
    Link link;
    link.location = item.location();
    fields.need("name").get(link.name);
    const std::vector<std::string_view> types = link_kind_names();
    link.kind = find_link_kind(types.at(fields.need("type").choice(types)));
    read_area_set(fields, "areas", link.areas);
    read_area_set(fields, "read_only", link.read_only);
    fields.read("stale_days", link.stale_days);
    fields.read("max_messages", link.max_messages);
    fields.read_bytes("max_bytes", link.max_bytes);
    fields.read("archiver", link.archiver);
    if (link.has_spool()) {
        if (link.archiver == core::Archiver::none) fields.need("archiver").fail("this type of link needs an archive");
        if (const auto delivery = fields.find("delivery")) link.pickup = delivery->choice({"spool", "pickup"}) == 1;
        read_transport_link(fields, link);
    }
    if (link.is_reader()) {
        fields.need("user").get(link.user);
        fields.read("email", link.email);
    }
    if (link.is_uplink()) fields.read("default_route", link.default_route);
    link.kind->read_keys(fields, link, hub);
    fields.finish();
    return link;
}

void check_declarations(const Config& config) {
    Uniqueness<core::AreaTag> tags("the tag");
    Uniqueness<std::uint16_t> conferences("conference");
    Uniqueness<std::string> newsgroups("the newsgroup"), addresses("the address");
    Uniqueness<core::GroupId> groups("the GroupMail ID");
    Uniqueness<core::LinkName> names("the link name");
    for (const Area& area : config.areas) {
        tags.add(area.tag, area.location);
        newsgroups.add(core::lower(area.newsgroup), area.location);
        if (area.conference) conferences.add(core::number(*area.conference), area.location);
        if (area.groupmail) groups.add(area.groupmail->id, area.location);
        if (area.groupmail && area.groupmail->uplink) check_uplink(area, *area.groupmail->uplink, config);
    }
    for (const Link& link : config.links) {
        names.add(link.name, link.location);
        if (link.has_fido_address()) addresses.add(link.fido_address().str_with_domain(), link.location);
    }
}

}  // namespace hub
