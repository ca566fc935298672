// Writes a packet, one message after another.
#pragma once

#include "core/sink.hpp"
#include "fido/encode.hpp"
#include "fido/packet_header.hpp"

namespace fido {

class PacketWriter {
public:
    // Writes the header. `sink` must outlive the writer.
    PacketWriter(core::Sink& sink, const PacketHeader& header);

    // Echomail, which is addressed as the packet is.
    void add(const Encoded& message) { add(message, from_, to_); }
    void add(const Encoded& message, core::NetNode from, core::NetNode to);
    void finish();

    // The bytes written so far.
    [[nodiscard]] std::uint64_t size() const { return size_; }

private:
    void write(std::string_view bytes);

    core::Sink& sink_;
    core::NetNode from_;
    core::NetNode to_;
    std::uint64_t size_ = 0;
};

}  // namespace fido
