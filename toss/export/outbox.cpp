#include "toss/export/outbox.hpp"

#include <unistd.h>

#include "core/os/folder.hpp"
#include "core/os/scratch.hpp"

namespace toss {

OutputFile::OutputFile(hub::Staged planned) : staged(std::move(planned)), file_(core::File::create(staged.temporary)) {}

void OutputFile::close() {
    if (!file_) return;
    file_->sync();
    bytes_ = file_->size();
    file_.reset();
}

OutputBatch::~OutputBatch() {
    if (kept_) return;
    for (const OutputFile& output : files_) ::unlink(output.staged.temporary.c_str());
}

OutputFile& OutputBatch::start(const core::Path& destination, std::string note) {
    core::make_folders(destination.parent_path());
    const core::Path temporary = destination.parent_path() / (prefix_for(link_.key) + core::random_token());
    return files_.emplace_back(hub::Staged{{}, link_.key, temporary, destination, std::move(note), link_.owner()});
}

std::string OutputBatch::prefix_for(hub::LinkKey link) {
    return fmt::format(".part-{}-", hub::raw(link));
}

}  // namespace toss
