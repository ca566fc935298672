#include "toss/import/inbox.hpp"

#include "core/mail/fingerprint.hpp"
#include "core/os/folder.hpp"
#include "core/os/scratch.hpp"

namespace toss {

void put_in_inbox(const hub::Config& config, std::string_view sender, const core::Attachment& file,
                  core::Problems& problems) {
    const core::Path folder = config.qwk.inbox / std::string(sender);
    const std::string name = core::safe_file_name(file.name);
    const auto holds_it = [&file](const core::Path& path) {
        const auto there = core::file_info(path);
        return there && there->size == file.content.size() && core::read_file(path) == file.content;
    };
    core::Path path = folder / name;
    if (core::path_exists(path) && !holds_it(path))
        path = folder / fmt::format("{:016x}-{}", static_cast<std::uint64_t>(core::hash_of(file.content)), name);
    if (holds_it(path)) return core::sync_folder(folder);
    core::make_folders(folder);
    core::write_durably(path, file.content);
    problems.warn(fmt::format("a file for the sysop came with it, and is now {}", path.string()));
}

void put_in_inbox(const hub::Config& config, std::string_view sender, const std::string& name, const core::Bytes& bytes,
                  core::Problems& problems) {
    const std::uint64_t most = config.limits.attachment_bytes;
    if (bytes.size() <= most) return put_in_inbox(config, sender, {name, bytes.read(0, most)}, problems);
    problems.damage(fmt::format("the extra file {} has {} bytes, over the limit of {} (limits.attachment_bytes)",
                                core::safe_file_name(name), bytes.size(), most));
}

}  // namespace toss
