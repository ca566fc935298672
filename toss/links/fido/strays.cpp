#include "toss/links/fido/strays.hpp"

#include <map>
#include <set>

#include "core/os/folder.hpp"
#include "fido/file_names.hpp"
#include "toss/links/fido/link_setup.hpp"

namespace toss::fido_links {
namespace {

// The files in a zone's outbound folder, including those in its *.pnt subfolders.
std::vector<core::FileInfo> zone_files(const core::Path& folder) {
    std::vector<core::FileInfo> files = core::list_files(folder);
    for (const std::string& name : core::list_names(folder)) {
        if (!core::iends_with(name, ".pnt") || !core::is_folder(folder / name)) continue;
        for (core::FileInfo& file : core::list_files(folder / name)) files.push_back(std::move(file));
    }
    return files;
}

class StraySearch {
public:
    void look_in(const fido::OutboundFolder& base) {
        const std::string base_name = base.path.filename().string();
        for (const std::string& name : core::list_names(base.path.parent_path())) {
            const core::Path folder = base.path.parent_path() / name;
            const auto zone = name.starts_with(base_name + '.')
                                  ? core::parse_number<std::uint16_t>(name.substr(base_name.size() + 1), 16)
                                  : std::nullopt;
            if ((name != base_name && !zone) || !core::is_folder(folder)) continue;
            for (const core::FileInfo& file : zone_files(folder)) {
                if (zone != base.zone) {
                    note(file);
                    continue;
                }
                lines_.push_back(fmt::format("{}: the mailer looks for zone {} in {}; move the file there",
                                             file.path.string(), base.zone, base.path.string()));
            }
        }
    }

    // Not a stray: the file is committed, and the next run will add it to a flow file.
    void expect(const core::Path& file) { listed_.insert(file); }

    std::vector<std::string> finish() {
        for (const core::Path& file : mail_) {
            if (!listed_.contains(file))
                lines_.push_back(file.string() +
                                 ": no list in the outbound names it; add it to its node's, or delete it");
        }
        return std::move(lines_);
    }

private:
    void note(const core::FileInfo& file) {
        // An empty bundle is what a mailer leaves of one that it was told to truncate.
        if (file.size > 0 && (fido::is_bundle_name(file.name()) || fido::is_packet_name(file.name())))
            mail_.insert(file.path.lexically_normal());
        if (!fido::is_list_name(file.name())) return;
        for (const core::Path& listed : fido::listed_files(file.path)) listed_.insert(listed.lexically_normal());
    }

    std::vector<std::string> lines_;
    std::set<core::Path> mail_;
    std::set<core::Path> listed_;
};

}  // namespace

std::vector<std::string> stray_outbound_files(Hub& hub) {
    const fido::Outbound outbound = outbound_of(hub.config);
    std::map<core::Path, std::uint16_t> bases{{outbound.home.path, outbound.home.zone}};
    for (const auto& entry : outbound.domains) bases[entry.second.path] = entry.second.zone;
    for (const hub::Link& link : hub.roster.links()) {
        if (link.has_fido_address() && !link.fido_address().domain.empty())
            bases.try_emplace(outbound.home.path.parent_path() / link.fido_address().domain, 0);
    }
    StraySearch search;
    for (const auto& [path, zone] : bases) search.look_in({path, zone});
    for (const hub::Staged& staged : hub.store.packets.staged()) search.expect(staged.destination.lexically_normal());
    return search.finish();
}

}  // namespace toss::fido_links
