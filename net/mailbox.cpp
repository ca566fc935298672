#include "net/mailbox.hpp"

#include <algorithm>

#include <sys/stat.h>

#include "core/error.hpp"
#include "core/os/scratch.hpp"

namespace net {
namespace {

constexpr std::string_view incoming_prefix = ".incoming-";

// It is locked for as long as its writer lives.
core::File create_incoming(const core::Path& folder) {
    core::make_folders(folder);
    while (true) {
        auto file = core::File::create_new(folder / (std::string(incoming_prefix) + core::random_token()));
        // Another process's recovery may have come between creating and locking.
        if (file && file->try_lock() && core::path_exists(file->path())) return std::move(*file);
    }
}

// Names sort by time, so that two packets of one second are tossed in their order.
void accept_incoming(core::File& file, const std::string& name) {
    file.sync();
    const core::Path folder = file.path().parent_path();
    const auto now = std::chrono::system_clock::now().time_since_epoch();
    auto number = std::chrono::duration_cast<std::chrono::microseconds>(now).count();
    while (!core::rename_if_free(file.path(), folder / fmt::format("{}-{}", number, name))) ++number;
    core::sync_folder(folder);
}

std::string identity_of(const core::File& file) {
    struct stat status {};
    if (::fstat(file.descriptor(), &status) != 0) core::throw_errno("examine " + file.path().string());
    return fmt::format("{:020} {:020} {:020}.{:09}\n", status.st_ino, status.st_size, status.st_mtim.tv_sec,
                       status.st_mtim.tv_nsec);
}

}  // namespace

IncomingPacket::IncomingPacket(const core::Path& folder, std::string name, const core::Limits& limits)
    : name_(std::move(name)), limits_(limits), file_(create_incoming(folder)) {}

IncomingPacket::~IncomingPacket() {
    try {
        if (file_) core::remove_file(file_->path());
    } catch (const core::TryLater&) {
        // The next recovery sees to it.
    }
}

void IncomingPacket::write(std::string_view bytes) {
    file_.value().write(bytes);
    size_ += bytes.size();
}

std::optional<std::string> IncomingPacket::find_fault(const core::Path& scratch) const {
    core::make_folders(scratch);
    return core::find_archive_fault(file_.value().path(), limits_, scratch);
}

void IncomingPacket::accept() {
    accept_incoming(file_.value(), name_);
    // The tosser leaves a file alone while it is open for writing.
    file_.reset();
}

std::optional<core::File> Handover::open_packet() const {
    if (!core::file_info(packet_)) return std::nullopt;
    return core::File::open(packet_);
}

void Handover::delete_packet() {
    core::remove_file(packet_);
    core::sync_folder(packet_.parent_path());
    lock_.truncate(0);
}

void Handover::note_offered(const core::File& packet) {
    lock_.write_at(0, identity_of(packet));
}

bool Handover::was_offered(const core::File& packet) const {
    return core::read_file(lock_.path()) == identity_of(packet);
}

void Handover::note_upload() {
    core::write_durably(upload_note(), "");
}

void Handover::forget_upload() {
    core::remove_file(upload_note());
}

Mailbox::Mailbox(const hub::Config& config, const hub::Link& link)
    : in_(config.paths.in(link)),
      out_(config.paths.out(link)),
      lock_(config.paths.handover_lock(link)),
      incoming_name_(config.incoming_name(link)),
      outgoing_name_(config.outgoing_packet(link).filename().string()),
      takes_any_name_(link.kind->takes_any_upload_name),
      limits_(config.limits) {}

bool Mailbox::takes(std::string_view name) const {
    return takes_any_name_ ? name == core::safe_file_name(name) : core::iequals(name, incoming_name_);
}

void Mailbox::recover() const {
    for (const std::string& name : core::list_names(in_)) {
        if (!name.starts_with(incoming_prefix)) continue;
        std::optional<core::File> file = core::File::open_to_lock(in_ / name);
        if (!file || !file->try_lock() || !core::path_exists(file->path())) continue;
        // A host deletes a packet once it is sent, whether or not we lived to accept it.
        if (core::completeness_of(core::Bytes(core::File::open(file->path())), limits_) == core::Completeness::cut_off)
            core::remove_file(file->path());
        else
            accept_incoming(*file, incoming_name_);
    }
}

std::optional<Handover> Mailbox::try_handover() const {
    core::make_folders(out_);
    core::File lock = core::File::open_to_change(lock_);
    if (!lock.try_lock()) return std::nullopt;
    return Handover(std::move(lock), out_ / outgoing_name_);
}

}  // namespace net
