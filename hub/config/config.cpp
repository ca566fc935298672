#include "hub/config/config.hpp"

#include <sys/stat.h>

#include <boost/filesystem/operations.hpp>

#include "core/error.hpp"
#include "core/os/folder.hpp"
#include "hub/config/declarations.hpp"

namespace hub {
namespace {

Value load_file(const core::Path& file, const core::Path& home, Config& config) {
    try {
        Value value = Value::parse(core::read_file(file), file);
        value.set_home(home);
        config.files.push_back(file);
        return value;
    } catch (const core::TryLater& error) {
        throw core::UsageError(error.what());
    }
}

void read_identity(Fields& fields, Config& config) {
    Identity& hub = config.identity;
    fields.need("id").get(hub.id);
    hub.name = hub.id.str();
    fields.read("name", hub.name);
    fields.read("sysop", hub.sysop);
    fields.read("location", hub.location);
    fields.read("addresses", hub.addresses);
    fields.read("settle_seconds", hub.settle_time);
    fields.read("lock_wait_seconds", hub.lock_wait);
}

void read_paths(Fields& fields, Config& config) {
    Paths& paths = config.paths;
    const core::Path home = paths.config.parent_path();
    fields.read("links", paths.links_d, home / "links.d");
    fields.read("areas", paths.areas_d, home / "areas.d");
    fields.read("database", paths.database, home / "hub.db");
    fields.read("log", paths.log, home / "log");
    fields.read("files", paths.files, home / "files");
    fields.read("spool", paths.spool, home / "spool");
    fields.read("bad", paths.bad, home / "bad");
    fields.read("fido_inbound", paths.fido_inbound, home / "fido/inbound");
    fields.read("fido_insecure", paths.fido_insecure, home / "fido/insecure");
    fields.read("fido_outbound", paths.fido_outbound, home / "fido/outbound");
    fields.read("fido_netmail", paths.fido_netmail, home / "fido/netmail");
    fields.read("group_inbound", paths.group_inbound, home / "group/inbound");
    fields.read("group_holding", paths.group_holding, home / "group/holding");
    fields.read("scratch", paths.scratch, paths.database.parent_path() / "scratch");
    if (paths.fido_inbound == paths.fido_insecure)
        fields.whole().fail("fido_inbound and fido_insecure are one folder, so strangers' mail would be trusted");
}

void read_limits(Fields& fields, Config& config) {
    core::Limits& limits = config.limits;
    const auto read_count = [&](std::string_view key, std::uint64_t& into) {
        if (const auto value = fields.find(key)) into = value->number(1, UINT32_MAX);
    };
    fields.read_bytes("message_bytes", limits.message_bytes);
    fields.read_bytes("unpacked_bytes", limits.unpacked_bytes);
    fields.read_bytes("attachment_bytes", limits.attachment_bytes);
    read_count("members", limits.members);
    read_count("control_lines", limits.control_lines);
    read_count("seen_by", limits.seen_by);
    read_count("helper_seconds", limits.helper_seconds);
    if (limits.message_bytes > std::uint64_t{256} << 20U)
        fields.need("message_bytes").fail("the most that the store takes is 256M");
}

void read_retention(Fields& fields, Config& config) {
    fields.read("days", config.keep.days);
    fields.read("messages", config.keep.messages);
    fields.read("history_days", config.keep.history_days);
    fields.read("duplicate_days", config.keep.duplicate_days);
    fields.read("held_days", config.keep.held_days);
}

// An absent section is read as an empty one, so that its defaults are set.
void read_section(Fields& top, std::string_view key, Config& config, void (*read)(Fields&, Config&)) {
    const auto value = top.find(key);
    Fields fields = (value ? *value : Value::parse("", config.paths.config)).fields();
    read(fields, config);
    fields.finish();
}

std::vector<core::Path> yaml_files_in(const core::Path& folder) {
    std::vector<core::Path> files;
    for (const std::string& name : core::list_names(folder)) {
        if (!name.starts_with('.') && (core::iends_with(name, ".yaml") || core::iends_with(name, ".yml")))
            files.push_back(folder / name);
    }
    return files;
}

std::string packet_name(std::string_view pattern, const Identity& hub, const Link& link) {
    return fmt::format(fmt::runtime(pattern), fmt::arg("hub", hub.id), fmt::arg("link", core::upper(link.name.str())));
}

std::string file_stamp(const core::Path& file) {
    struct stat status {};
    if (::stat(file.c_str(), &status) != 0) return "missing\n";
    return fmt::format("{} {} {}.{}\n", status.st_ino, status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
}

std::string folders_stamp(const Paths& paths) {
    std::string stamp;
    for (const core::Path& folder : {paths.areas_d, paths.links_d}) {
        for (const core::Path& file : yaml_files_in(folder)) stamp += file_stamp(file);
    }
    return stamp;
}

std::vector<Value> items_in(const core::Path& folder, std::string_view key, Config& config) {
    std::vector<Value> items;
    for (const core::Path& file : yaml_files_in(folder)) {
        for (Value& item : load_file(file, config.paths.config.parent_path(), config).items(key))
            items.push_back(std::move(item));
    }
    return items;
}

}  // namespace

bool Identity::owns(const core::FidoAddress& address) const {
    return std::find(addresses.begin(), addresses.end(), address) != addresses.end();
}

core::FidoAddress Identity::address_for(const core::FidoAddress& other) const {
    const auto nearness = [&](const core::FidoAddress& ours) {
        if (!ours.domain.empty() && !other.domain.empty() && ours.domain != other.domain) return 0;
        if (ours.zone != other.zone) return !ours.domain.empty() && ours.domain == other.domain ? 2 : 1;
        return ours.net != other.net ? 3 : ours.node != other.node ? 4 : 5;
    };
    const auto best = std::max_element(addresses.begin(), addresses.end(),
                                       [&](const auto& a, const auto& b) { return nearness(a) < nearness(b); });
    return best == addresses.end() ? core::FidoAddress{} : *best;
}

std::string Config::incoming_name(const Link& link) const {
    return packet_name(link.kind->incoming_packet, identity, link);
}

core::Path Config::outgoing_packet(const Link& link) const {
    return paths.out(link) / packet_name(link.kind->outgoing_packet, identity, link);
}

Config load_config(const core::Path& file) {
    Config config;
    config.paths.config =
        boost::filesystem::weakly_canonical(boost::filesystem::absolute(file).parent_path()) / file.filename();
    config.stamp = file_stamp(config.paths.config);
    Fields top = load_file(config.paths.config, config.paths.config.parent_path(), config).fields();
    top.need("hub");
    read_section(top, "hub", config, read_identity);
    read_section(top, "paths", config, read_paths);
    read_section(top, "limits", config, read_limits);
    read_section(top, "keep", config, read_retention);
    read_section(top, "qwk", config, read_qwk_section);
    read_section(top, "fido", config, read_fido_section);
    read_section(top, "soup", config, read_soup_section);
    read_section(top, "serve", config, read_serve_section);
    const auto areas = top.find("areas"), links = top.find("links");
    top.finish();
    config.stamp += folders_stamp(config.paths);

    for (const Value& item : areas ? areas->list() : std::vector<Value>{}) config.areas.push_back(read_area(item));
    for (const Value& item : items_in(config.paths.areas_d, "areas", config)) config.areas.push_back(read_area(item));
    for (const Value& item : links ? links->list() : std::vector<Value>{})
        config.links.push_back(read_link(item, config.identity));
    for (const Value& item : items_in(config.paths.links_d, "links", config))
        config.links.push_back(read_link(item, config.identity));
    check_declarations(config);
    return config;
}

std::string stamp_of(const Paths& paths) {
    return file_stamp(paths.config) + folders_stamp(paths);
}

core::Path find_config(const std::string& given) {
    const char* variable = std::getenv("QWKHUB_CONFIG");
    const core::Path named = !given.empty() ? given : variable != nullptr ? variable : "";
    if (!named.empty()) return core::is_folder(named) ? named / "qwkhub.yaml" : named;
    for (const char* usual : {"qwkhub.yaml", "/etc/qwkhub/qwkhub.yaml"}) {
        if (core::path_exists(usual)) return usual;
    }
    throw core::UsageError(
        "there is no qwkhub.yaml here or in /etc/qwkhub; name one with -c FILE, or make a hub with \"qwkhub init DIR "
        "--id ID\"");
}

}  // namespace hub
