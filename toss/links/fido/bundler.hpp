// Writes one link's packets and bundles, and starts a new one whenever a size or message limit is reached.
#pragma once

#include "fido/packet_writer.hpp"
#include "toss/export/outbox.hpp"

namespace toss::fido_links {

// Increasing numbers for file names, so that a receiver that sorts by name tosses the files in order.
class Serials {
public:
    std::uint32_t next();

private:
    std::uint64_t last_ = 0;
};

struct BundlePlan {
    core::Path folder;
    fido::PacketHeader header;
    core::Archiver archiver = core::Archiver::zip;  // none: bare packets, not bundled
    std::string note;                               // the Staged::note of each output file
};

class Bundler {
public:
    Bundler(const hub::Config& config, const hub::Link& link, BundlePlan plan, OutputBatch& batch, Serials& serials);

    // The packet to add `message` to, which is a new one if it would not fit. Records the delivery as packed.
    fido::PacketWriter& packet_for(Delivery& delivery, const fido::Encoded& message);
    void finish();

private:
    void start_file();
    void finish_packet();

    const hub::Config& config_;
    BundlePlan plan_;
    OutputBatch& batch_;
    Serials& serials_;
    // The caps count bytes before compression, which are known exactly.
    std::uint64_t file_cap_, packet_cap_, message_cap_;

    OutputFile* output_ = nullptr;
    std::unique_ptr<core::ArchiveWriter> archive_;
    std::optional<fido::PacketWriter> packet_;
    std::uint64_t finished_bytes_ = 0;  // of this file's earlier packets
    std::uint64_t messages_ = 0;
};

}  // namespace toss::fido_links
