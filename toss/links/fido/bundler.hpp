// Fills one link's packets and bundles, and begins the next where a cap is reached.
#pragma once

#include "fido/packet_writer.hpp"
#include "toss/export/outbox.hpp"

namespace toss::fido_links {

// Rising numbers for file names, so that a receiver that goes by name tosses them in order.
class Serials {
public:
    std::uint32_t next();

private:
    std::uint64_t last_ = 0;
};

struct BundlePlan {
    core::Path folder;
    fido::PacketHeader header;
    core::Archiver archiver = core::Archiver::zip;  // none: each packet is a file
    std::string note;                               // for each parcel
};

class Bundler {
public:
    Bundler(const hub::Config& config, const hub::Link& link, BundlePlan plan, OutputBatch& batch, Serials& serials);

    // The packet in which a message of that size belongs. The delivery is recorded as being in it.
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
