#include "fido/outbound.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <utility>

#include "core/error.hpp"
#include "core/os/folder.hpp"

namespace fido {
namespace {

struct FlavourNames {
    std::string_view name, packet, list;
};

// In the order of Flavour.
constexpr std::array<FlavourNames, 5> flavour_names{{
    {"normal", ".out", ".flo"},
    {"hold", ".hut", ".hlo"},
    {"direct", ".dut", ".dlo"},
    {"crash", ".cut", ".clo"},
    {"immediate", ".iut", ".ilo"},
}};

constexpr std::string_view flag_signature = " qwkhub\n";  // follows the process number

const FlavourNames& names_of(Flavour flavour) {
    return flavour_names.at(static_cast<std::size_t>(flavour));
}

core::Path with_extension(const core::Path& stem, std::string_view extension) {
    return std::string(stem.string()).append(extension);
}

std::string read_if_there(const core::Path& file) {
    return core::path_exists(file) ? core::read_file(file) : std::string();
}

bool still_has_name(const core::File& file, const core::Path& name) {
    struct stat opened {};
    struct stat named {};
    if (::fstat(file.descriptor(), &opened) != 0 || ::stat(name.c_str(), &named) != 0) {
        if (errno == ENOENT) return false;
        core::throw_errno("examine " + name.string());
    }
    return opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

// A live qwkhub holds a kernel lock on its flag. Process numbers would not do: they come again after a restart.
void remove_if_abandoned(const core::Path& flag) {
    if (!core::path_exists(flag)) return;
    std::optional<core::File> file;
    try {
        file = core::File::open_to_lock(flag);
    } catch (const core::TryLater&) {
        return;  // private to the mailer's account
    }
    if (!file) return;
    std::array<char, 32> content{};
    const std::string_view text(content.data(), file->read_at(0, content));
    if (text.ends_with(flag_signature) && file->try_lock() && still_has_name(*file, flag)) core::remove_file(flag);
}

// Whether the name is free now.
bool remove_if_older(const core::Path& flag, std::chrono::seconds age) {
    const auto info = core::file_info(flag);
    if (info && core::now() - info->modified < age) return false;
    if (info) core::remove_file(flag);
    return true;
}

core::Path unfinished_flag(const core::Path& stem) {
    return stem.parent_path() / ("." + stem.filename().string() + ".flag");
}

}  // namespace

std::string_view to_string(Flavour flavour) {
    return names_of(flavour).name;
}

std::optional<Flavour> parse_flavour(std::string_view name) {
    for (std::size_t i = 0; i < flavour_names.size(); ++i)
        if (core::iequals(name, flavour_names[i].name)) return static_cast<Flavour>(i);
    return std::nullopt;
}

core::Path Outbound::stem(const core::FidoAddress& node) const {
    OutboundFolder folder = home;
    if (const auto known = domains.find(node.domain); known != domains.end())
        folder = known->second;
    else if (!node.domain.empty() && !home_domain.empty() && node.domain != home_domain)
        folder = {home.path.parent_path() / node.domain, 0};

    core::Path path = folder.path;
    if (node.zone != folder.zone) path += fmt::format(".{:03x}", node.zone);
    path /= fmt::format("{:04x}{:04x}", node.net, node.node);
    if (node.point == 0) return path;
    return with_extension(path, ".pnt") / fmt::format("{:08x}", node.point);
}

core::Path netmail_packet_path(const core::Path& stem, Flavour flavour) {
    return with_extension(stem, names_of(flavour).packet);
}

core::Path list_path(const core::Path& stem, Flavour flavour) {
    return with_extension(stem, names_of(flavour).list);
}

bool is_list_name(std::string_view name) {
    return std::ranges::any_of(flavour_names,
                               [&](const FlavourNames& each) { return core::iends_with(name, each.list); });
}

std::vector<core::Path> listed_files(const core::Path& list) {
    std::vector<core::Path> files;
    const std::string content = read_if_there(list);
    for (std::string_view rest = content; !rest.empty();) {
        std::string_view line = core::trim(core::take_until(rest, '\n'));
        if (line.starts_with('^') || line.starts_with('#')) line.remove_prefix(1);
        if (!line.empty() && !line.starts_with('~')) files.emplace_back(std::string(line));
    }
    return files;
}

bool BusyNode::is_busy(const core::Path& stem, std::chrono::seconds stale_after) {
    const core::Path flag = with_extension(stem, ".bsy");
    const core::Path dos_flag = stem.parent_path() / core::upper(flag.filename().string());
    remove_if_abandoned(flag);
    return !remove_if_older(flag, stale_after) || !remove_if_older(dos_flag, stale_after);
}

std::optional<BusyNode> BusyNode::lock(const core::Path& stem, std::chrono::seconds stale_after) {
    core::make_folders(stem.parent_path());
    if (is_busy(stem, stale_after)) return std::nullopt;

    // The flag gets its name only when its signature is on disk; an empty one could not be told from a mailer's.
    const core::Path unfinished = unfinished_flag(stem);
    core::File file = core::File::open_to_change(unfinished);
    if (!file.try_lock() || !still_has_name(file, unfinished)) return std::nullopt;
    file.truncate(0);
    file.write_at(0, std::to_string(::getpid()).append(flag_signature));
    file.sync();
    if (core::rename_if_free(unfinished, with_extension(stem, ".bsy"))) return BusyNode(stem, std::move(file));
    core::remove_file(unfinished);
    return std::nullopt;
}

void BusyNode::clear_abandoned(const core::Path& stem) {
    remove_if_abandoned(with_extension(stem, ".bsy"));
}

BusyNode::BusyNode(BusyNode&& other) noexcept
    : stem_(std::move(other.stem_)), flag_(std::exchange(other.flag_, std::nullopt)) {}

BusyNode::~BusyNode() {
    const core::Path flag = with_extension(stem_, ".bsy");
    try {
        if (flag_ && still_has_name(*flag_, flag)) core::remove_file(flag);
    } catch (const core::TryLater&) {
        // It is abandoned now, and clear_abandoned removes it.
    }
}

void BusyNode::list(const core::Path& file, Flavour flavour) const {
    if (!core::path_exists(file)) return;
    const std::string entry = '^' + boost::filesystem::absolute(file).lexically_normal().string();
    const core::Path list = list_path(stem_, flavour);
    std::string content = read_if_there(list);
    for (std::string_view rest = content; !rest.empty();)
        if (core::trim(core::take_until(rest, '\n')) == entry) return;
    if (!content.empty() && !content.ends_with('\n')) content += '\n';
    core::write_durably(list, content + entry + '\n');
}

void BusyNode::poll(Flavour flavour) const {
    const core::Path list = list_path(stem_, flavour == Flavour::hold ? Flavour::normal : flavour);
    if (!core::path_exists(list)) core::write_durably(list, "");
}

void BusyNode::request(const FileRequest& request) const {
    const core::Path file = with_extension(stem_, ".req");
    std::string content;
    for (const FileRequest& waiting : parse_file_requests(read_if_there(file)))
        if (!core::iequals(waiting.name, request.name)) content += to_line(waiting);
    core::write_durably(file, content + to_line(request));
}

}  // namespace fido
