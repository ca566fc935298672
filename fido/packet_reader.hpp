// Reads a packet of type 2, 2+ or 2.2 one message at a time.
//
// A damaged stretch is noted in `problems` and passed over, and reading goes on at the next message. A message that is
// cut off is never given, nor one that borders on damage unless its closing lines show that it is whole. Names and
// subjects that are too long for their fields are given whole.
#pragma once

#include "core/bytes.hpp"
#include "core/problems.hpp"
#include "fido/decode.hpp"
#include "fido/packet_header.hpp"

namespace fido {

// Whether a file that begins with these bytes (give 64 or all) is a packet.
bool looks_like_packet(std::string_view start);

// Whether the file is a packet that ends with its closing NULs.
bool is_closed_packet(const core::Bytes& file);

class PacketReader {
public:
    // Throws BadInput if there is no packet header. `name` is used in problems; the last two must outlive the reader.
    PacketReader(core::Bytes bytes, std::string name, const core::Limits& limits, core::Problems& problems);

    [[nodiscard]] const PacketHeader& header() const { return header_; }
    void assume(const Assumptions& assumed) { assumed_ = assumed; }

    // False at the end. Reusing `into` saves allocations. Throws BadInput past a limit.
    bool next(Decoded& into);
    // Where the message that `next` gave begins.
    [[nodiscard]] std::uint64_t offset() const { return start_; }

private:
    enum class Outcome : std::uint8_t { whole, doubtful, damaged, cut_off };

    Outcome read_message(Decoded& into);
    Outcome read_with_date_of(std::size_t date_bytes, Decoded& into);
    bool is_at_boundary(const Decoded& decoded);
    [[nodiscard]] bool ends_with_its_trail(const core::Message& message) const;
    bool only_padding_remains();
    void skip_damage();

    core::Cursor cursor_;
    std::string name_;
    const core::Limits& limits_;
    core::Problems& problems_;
    PacketHeader header_;
    Assumptions assumed_;
    std::uint64_t start_ = 0;
    std::string head_;          // the current message up to its text
    bool ends_a_line_ = false;  // its text does
    bool is_finished_ = false;
};

}  // namespace fido
