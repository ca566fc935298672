#include "toss/links/fido/bundler.hpp"

#include <algorithm>

#include "core/os/folder.hpp"
#include "fido/file_names.hpp"
#include "fido/layout.hpp"

namespace toss::fido_links {
namespace {

constexpr std::uint64_t usual_bundle_bytes = std::uint64_t{16} << 20U;

}  // namespace

std::uint32_t Serials::next() {
    const auto clock = std::chrono::system_clock::now().time_since_epoch();
    const auto now = static_cast<std::uint64_t>(std::chrono::duration_cast<std::chrono::milliseconds>(clock).count());
    last_ = std::max(last_ + 1, now);
    return static_cast<std::uint32_t>(last_);
}

Bundler::Bundler(const hub::Config& config, const hub::Link& link, BundlePlan plan, OutputBatch& batch,
                 Serials& serials)
    : config_(config),
      plan_(std::move(plan)),
      batch_(batch),
      serials_(serials),
      file_cap_(link.max_bytes != 0 ? link.max_bytes : usual_bundle_bytes),
      packet_cap_(lowest_cap({link.fido().max_packet_bytes})),
      message_cap_(lowest_cap({link.max_messages})) {}

fido::PacketWriter& Bundler::packet_for(Delivery& delivery, const fido::Encoded& message) {
    if (packet_) {
        const std::uint64_t grown =
            packet_->size() + sizeof(fido::PackedRecord) + message.strings.size() + fido::packet_end.size();
        const bool is_packet_full = grown > packet_cap_;
        const std::uint64_t next_header = is_packet_full ? sizeof(fido::PacketRecord) + fido::packet_end.size() : 0;
        if (messages_ == message_cap_ || finished_bytes_ + grown + next_header > file_cap_ ||
            (is_packet_full && plan_.archiver == core::Archiver::none)) {
            OutputFile* full = output_;
            finish();
            // A link may get more files than a process can hold open.
            full->close();
        } else if (is_packet_full) {
            finish_packet();
        }
    }
    if (output_ == nullptr) start_file();
    if (!packet_) {
        archive_->begin(fido::packet_name(serials_.next()));
        packet_.emplace(*archive_, plan_.header);
    }
    ++messages_;
    output_->record(delivery);
    return *packet_;
}

void Bundler::finish() {
    if (output_ == nullptr) return;
    finish_packet();
    archive_->finish();
    archive_.reset();
    output_ = nullptr;
    finished_bytes_ = messages_ = 0;
}

void Bundler::start_file() {
    const int weekday = plan_.header.created.value().weekday();
    core::Path destination;
    do {
        const std::uint32_t serial = serials_.next();
        const bool is_bare = plan_.archiver == core::Archiver::none;
        destination = plan_.folder / (is_bare ? fido::packet_name(serial) : fido::bundle_name(serial, weekday));
    } while (core::path_exists(destination));
    output_ = &batch_.start(destination, plan_.note);
    archive_ = core::open_archive(plan_.archiver, output_->file(), config_.limits, config_.paths.scratch);
}

void Bundler::finish_packet() {
    packet_.value().finish();
    finished_bytes_ += packet_->size();
    packet_.reset();
}

}  // namespace toss::fido_links
