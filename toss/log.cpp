#include "toss/log.hpp"

#include <utility>

#include "core/error.hpp"
#include "core/os/folder.hpp"
#include "core/text/charset.hpp"

namespace toss {

void Log::write(std::string_view line) {
    const std::lock_guard guard(mutex_);
    try {
        core::make_folders(file_.parent_path());
        core::File::open_to_append(file_).write(core::format_local(core::now()) + ' ' + core::printable(line) + '\n');
    } catch (const core::TryLater& error) {
        failure_ = error.what();
    }
}

std::optional<std::string> Log::take_failure() {
    const std::lock_guard guard(mutex_);
    return std::exchange(failure_, std::nullopt);
}

}  // namespace toss
