#include "toss/links/groupmail/requests.hpp"

#include <boost/filesystem/operations.hpp>

#include <algorithm>
#include <map>
#include <set>

#include "fido/outbound.hpp"
#include "groupmail/date_file.hpp"
#include "groupmail/holding.hpp"
#include "groupmail/request.hpp"
#include "toss/import/claim.hpp"
#include "toss/links/fido/link_setup.hpp"
#include "toss/links/groupmail/relay.hpp"

namespace toss::group_links {
namespace {

bool may_fetch_group(const Hub& hub, const hub::Area& area, const groupmail::Srif& session) {
    if (!area.restricted) return true;
    return session.is_protected && std::ranges::any_of(session.callers, [&](const core::FidoAddress& caller) {
               const hub::Link* link = hub.roster.link(caller);
               // may_join is always false for a pass-through conference, so also accept links that list it by name.
               return link != nullptr &&
                      (hub.roster.may_join(*link, area) || link->areas.names(area) || link->read_only.names(area));
           });
}

// The time stamp of each conference's oldest pending file. Folders are searched in the order in which files move
// through them, so a file that a concurrent toss moves is seen either here or in the holding directory.
std::map<core::GroupId, core::Instant> oldest_pending(Hub& hub) {
    std::map<core::GroupId, core::Instant> oldest;
    const auto note = [&](const core::GroupId& id, core::Instant stamp) {
        core::Instant& known = oldest.try_emplace(id, stamp).first->second;
        known = std::min(known, stamp);
    };
    const Inbound inbound{hub.config.paths.group_inbound, std::string(inbound_role)};
    for (const core::Path& folder : {hub.config.paths.fido_inbound, inbound.folder}) {
        for (const groupmail::GroupFile& file : groupmail::list_group_files(folder)) note(file.name.id, file.stamp());
    }
    for (const std::string& entry : core::list_names(inbound.folder)) {
        const auto claim = Claim::resume(inbound, entry);
        const auto name = claim ? groupmail::FileName::parse(claim->name()) : std::nullopt;
        if (const auto file = name ? core::file_info(claim->path()) : std::nullopt) note(name->id, file->modified);
    }
    for (const Failure& failure : failures(hub)) {
        if (failure.held && failure.held->time > core::now() - core::Days(1)) note(failure.name.id, failure.stamp);
    }
    return oldest;
}

std::vector<core::Path> files_to_send(Hub& hub, const groupmail::Srif& session,
                                      const std::vector<fido::FileRequest>& requests) {
    const auto pending_stamps = oldest_pending(hub);
    std::vector<core::Path> files;
    std::set<core::GroupId> refused;
    for (const groupmail::GroupFile& file : groupmail::list_group_files(hub.config.paths.group_holding)) {
        const hub::Area* area = conference(hub.roster, file.name.id);
        if (area == nullptr || !area->groupmail.value().serves_files) continue;
        if (std::ranges::none_of(requests, [&](const auto& request) { return groupmail::asks_for(request, file); }))
            continue;
        const auto limit = pending_stamps.find(file.name.id);
        const bool must_wait =
            !area->groupmail->top_star && limit != pending_stamps.end() && file.stamp() > limit->second;
        boost::system::error_code ignored;
        if (!may_fetch_group(hub, *area, session))
            refused.insert(file.name.id);
        else if (!must_wait && !boost::filesystem::is_symlink(file.info.path, ignored))
            files.push_back(file.info.path);
    }
    hub.log.write(fmt::format("file request from {}: {} files{}{}",
                              session.callers.empty() ? "an unknown caller" : session.callers[0].str(), files.size(),
                              refused.empty() ? "" : "; refused as restricted: ", fmt::join(refused, ", ")));
    return files;
}

// The request is untrusted and may be of any size, so only the whole lines of its first 64 KiB are read.
std::string start_of_request_file(const core::Path& file) {
    constexpr std::uint64_t max_bytes = std::uint64_t{64} << 10U;
    if (!core::file_info(file)) throw core::UsageError("there is no file " + file.string());
    std::string text = core::Bytes(core::File::open(file)).read(0, max_bytes);
    if (text.size() == max_bytes) text.erase(text.find_last_of("\r\n") + 1);
    return text;
}

}  // namespace

void request_group_files(Hub& hub, const hub::Link& uplink) {
    const hub::Paths& paths = hub.config.paths;
    const core::Path stem = fido_links::outbound_stem(hub.config, uplink);
    const auto node = fido::BusyNode::lock(stem, hub.config.fido.stale_busy);
    if (!node) throw core::TryLater(stem.string() + ".bsy shows that the mailer is busy with it; poll again later");
    for (const hub::Area& area : hub.roster.areas()) {
        if (!area.groupmail || area.groupmail->uplink != uplink.name) continue;
        const core::GroupId& id = area.groupmail->id;
        const auto time = groupmail::DateFile(paths.group_inbound, id)
                              .request_time({paths.fido_inbound, paths.group_inbound}, core::now());
        const fido::FileRequest request = groupmail::update_request(id, time);
        node->request(request);
        hub.log.write(fmt::format("update request to {}: {}", uplink.name, core::trim(fido::to_line(request))));
    }
    node->poll(fido_links::flavour_of(uplink));
}

void answer_srif(Hub& hub, const core::Path& srif_file) {
    const auto session = groupmail::Srif::parse(start_of_request_file(srif_file), srif_file.string());
    const auto files =
        files_to_send(hub, session, fido::parse_file_requests(start_of_request_file(session.request_list)));
    const std::string holding = hub.config.paths.group_holding.string();
    if (!files.empty() && holding.find(' ') != std::string::npos) {
        hub.log.write(fmt::format(
            "binkd cuts a path at its first space and cannot send from \"{}\"; set paths.group_holding", holding));
    }
    core::File::create(session.response_list).write(groupmail::format_response(files));
}

std::vector<Failure> failures(Hub& hub) {
    std::vector<Failure> found;
    for (const hub::Area& area : hub.roster.areas()) {
        if (!area.groupmail) continue;
        for (const auto& marker : groupmail::DateFile(hub.config.paths.group_inbound, area.groupmail->id).failures()) {
            found.push_back({marker.name, marker.stamp()});
        }
    }
    if (found.empty()) return found;
    for (const hub::HeldKey key : hub.store.held.keys()) {
        const auto held = hub.store.held.find(key);
        if (!held || held->role != inbound_role) continue;
        for (Failure& failure : found) {
            if (groupmail::FileName::parse(held->name) == failure.name) failure.held = held;
        }
    }
    return found;
}

}  // namespace toss::group_links
