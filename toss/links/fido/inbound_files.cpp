#include "toss/links/fido/inbound_files.hpp"

#include "core/archive/directory.hpp"
#include "core/error.hpp"
#include "fido/file_names.hpp"
#include "fido/packet_reader.hpp"
#include "groupmail/file_name.hpp"
#include "toss/links/groupmail/relay.hpp"

namespace toss::fido_links {
namespace {

// Null if another program has just removed it, or we may not read it.
std::optional<core::Bytes> open_if_possible(const core::Path& file) {
    try {
        return core::Bytes(core::File::open(file));
    } catch (const core::TryLater&) {
        return std::nullopt;
    }
}

bool begins_with_a_packet(const core::Bytes& archive, std::string_view start, const core::Limits& limits) {
    // Most archive formats have their first member's name near the start.
    if (core::lower(start).find(".pkt") == std::string::npos) return false;
    try {
        const core::Directory directory = core::read_directory(core::archive_kind(start), archive, limits);
        return directory.members.empty() || core::iends_with(directory.members.front().path, ".pkt");
    } catch (const core::BadInput&) {
        return true;  // the import reports it
    }
}

}  // namespace

bool is_fido_mail(const Hub& hub, const core::FileInfo& file) {
    const std::string name = file.name();
    const auto group_file = groupmail::FileName::parse(name);
    if (group_file && group_links::conference(hub.roster, group_file->id) != nullptr) return false;
    const bool has_bundle_name = fido::is_bundle_name(name);
    if (fido::is_packet_name(name) || (has_bundle_name && fido::has_serial_stem(name))) return true;
    if (fido::is_partial_name(name)) return false;

    const auto bytes = open_if_possible(file.path);
    if (!bytes) return has_bundle_name;
    const std::string start = bytes->read(0, core::signature_size);
    if (fido::looks_like_packet(start)) return true;
    // A song named tune.mo3 may come before its TIC.
    if (core::archive_kind(start) == core::ArchiveKind::none) return false;
    return has_bundle_name ||
           (!(group_file && group_file->holds_mail()) && begins_with_a_packet(*bytes, start, hub.config.limits));
}

std::set<core::Path> files_named_by_tics(const core::Path& folder) {
    constexpr std::uint64_t longest_tic = std::uint64_t{256} << 10U;
    std::set<core::Path> files;
    for (const std::string& name : core::list_names(folder)) {
        if (!fido::is_tic_name(name) || !core::file_info(folder / name)) continue;
        std::string text = open_if_possible(folder / name).value_or(core::Bytes()).read(0, longest_tic);
        std::ranges::replace(text, '\r', '\n');
        for (std::string_view line : core::split(text, '\n')) {
            if (core::iequals_any(core::take_word(line), {"File", "Lfile", "Fullname"}))
                files.insert(folder / core::lower(core::trim(line)));
        }
    }
    return files;
}

}  // namespace toss::fido_links
