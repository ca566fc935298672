#include "net/mailbox.hpp"

#include <algorithm>

#include <sys/stat.h>

#include "core/error.hpp"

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

Wholeness wholeness_of(const core::File& file) {
    constexpr std::string_view zip_start = "PK\3\4", zip_end = "PK\5\6";
    constexpr std::size_t end_record_size = 22, longest_comment_and_padding = 0xFFFF + 1024;
    const auto read = [&](std::uint64_t offset, std::uint64_t count) {
        std::string bytes(count, '\0');
        bytes.resize(file.read_at(offset, bytes));
        return bytes;
    };
    const std::uint64_t size = file.size();
    if (size < zip_start.size()) return Wholeness::cut_off;
    if (read(0, zip_start.size()) != zip_start) return Wholeness::unknown;
    const std::uint64_t tail_size = std::min<std::uint64_t>(size, end_record_size + longest_comment_and_padding);
    const std::string tail = read(size - tail_size, tail_size);
    return tail.size() >= end_record_size && tail.rfind(zip_end, tail.size() - end_record_size) != std::string::npos
               ? Wholeness::whole
               : Wholeness::cut_off;
}

IncomingPacket::IncomingPacket(const core::Path& folder, std::string name)
    : name_(std::move(name)), file_(create_incoming(folder)) {}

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

Mailbox::Mailbox(const hub::Config& config, const hub::Link& link)
    : in_(config.paths.in(link)),
      out_(config.paths.out(link)),
      takes_any_name_(link.type == hub::LinkType::soup_reader || link.type == hub::LinkType::soup_host) {
    const std::string ours = config.hub.id.str(), theirs = core::upper(link.name.str());
    const auto name = [this](std::string outgoing, std::string incoming) {
        outgoing_name_ = std::move(outgoing);
        incoming_name_ = std::move(incoming);
    };
    if (link.type == hub::LinkType::qwk_hub)
        name(theirs + ".REP", theirs + ".QWK");
    else if (link.type == hub::LinkType::soup_reader)
        name(ours + ".SOUP", "REPLY.ZIP");
    else if (link.type == hub::LinkType::soup_host)
        name("REPLY.ZIP", theirs + ".SOUP");
    else
        name(ours + ".QWK", ours + ".REP");
}

bool Mailbox::takes(std::string_view name) const {
    return takes_any_name_ ? name == core::safe_file_name(name) : core::same(name, incoming_name_);
}

void Mailbox::recover() const {
    for (const std::string& name : core::list_names(in_)) {
        if (!name.starts_with(incoming_prefix)) continue;
        core::File file = core::File::open(in_ / name);
        if (!file.try_lock()) continue;
        // A host deletes a packet once it is sent, whether or not we lived to accept it.
        if (wholeness_of(file) == Wholeness::whole)
            accept_incoming(file, incoming_name_);
        else
            core::remove_file(file.path());
    }
}

std::optional<Handover> Mailbox::try_handover() const {
    core::make_folders(out_);
    core::File lock = core::File::open_to_change(out_.parent_path() / ".handover");
    if (!lock.try_lock()) return std::nullopt;
    return Handover(std::move(lock), out_ / outgoing_name_);
}

}  // namespace net
