#include "toss/folders.hpp"

#include <boost/filesystem/operations.hpp>

#include "core/os/folder.hpp"

namespace toss {

void clear_scratch(const Hub& hub) {
    for (const std::string& name : core::list_names(hub.config.paths.scratch)) {
        boost::system::error_code ignored;
        if (name.starts_with("scratch-")) boost::filesystem::remove_all(hub.config.paths.scratch / name, ignored);
    }
}

std::vector<core::Path> shared_folders(const hub::Config& config) {
    const hub::Paths& paths = config.paths;
    std::vector<core::Path> folders{paths.bad, paths.files, paths.log};
    if (!config.identity.addresses.empty())
        folders.insert(folders.end(),
                       {paths.fido_inbound, paths.fido_insecure, paths.fido_outbound, paths.fido_netmail});
    return folders;
}

void make_hub_folders(Hub& hub, Report& report) {
    const hub::Paths& paths = hub.config.paths;
    for (const core::Path& folder : shared_folders(hub.config))
        continue_on_error(hub, report, nullptr, [&] { core::make_folders(folder); });
    for (const hub::Link& link : hub.roster.links()) {
        if (!link.has_spool()) continue;
        for (const core::Path& folder : {paths.in(link), paths.out(link)})
            continue_on_error(hub, report, &link, [&] { core::make_folders(folder); });
    }
}

void delete_discards(Hub& hub) {
    const std::vector<std::string> files = hub.store.held.discards();
    if (files.empty()) return;
    hub.store.sync();
    for (const std::string& file : files) core::remove_file(hub.config.paths.bad / file);
    if (core::is_folder(hub.config.paths.bad)) core::sync_folder(hub.config.paths.bad);
    hub.store.held.clear_discards();
}

}  // namespace toss
