#include "toss/links/soup/shared_files.hpp"

#include <boost/filesystem/operations.hpp>

#include "core/os/folder.hpp"

namespace toss::soup_links {

std::optional<core::Path> shared_path(const hub::Config& config, std::string_view name) {
    constexpr std::size_t longest_path = 500;
    constexpr std::size_t longest_part = 100;
    if (name.empty() || name.size() > longest_path || name.ends_with('/') || core::one_line(name) != name)
        return std::nullopt;
    core::Path path = config.paths.files;
    for (const std::string_view part : core::split(name, '/')) {
        if (part.empty() || part.size() > longest_part || part.starts_with('.') ||
            part.find('\\') != std::string_view::npos)
            return std::nullopt;
        if (core::path_exists(path) && !core::is_folder(path)) return std::nullopt;
        path /= std::string(part);
        boost::system::error_code ignored;
        if (boost::filesystem::is_symlink(path, ignored)) return std::nullopt;
    }
    return path;
}

std::optional<std::string> put_file(const hub::Config& config, const hub::Link& link, const core::Contents& packet,
                                    const soup::Put& put) {
    const auto refusal = [&](std::string_view why) { return fmt::format("put {}: refused, {}", put.file, why); };
    const auto path = shared_path(config, put.file);
    const core::Member* member = packet.find(put.member);
    if (!link.soup().may_put) return refusal("this link may not put files (may_put)");
    if (!path || core::is_folder(*path)) return refusal("that is no name for a file within the hub's files");
    if (member == nullptr) return refusal("the packet has no " + put.member);
    if (member->bytes.size() > config.limits.attachment_bytes)
        return refusal(fmt::format("it is larger than limits.attachment_bytes ({})", config.limits.attachment_bytes));
    save_member(*member, *path);
    return std::nullopt;
}

void save_member(const core::Member& member, const core::Path& path) {
    core::make_folders(path.parent_path());
    core::write_durably(path, member.bytes.read(0, member.bytes.size()));
}

}  // namespace toss::soup_links
