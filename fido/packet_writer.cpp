#include "fido/packet_writer.hpp"

#include "fido/layout.hpp"

namespace fido {

PacketWriter::PacketWriter(core::Sink& sink, const PacketHeader& header)
    : sink_(sink), from_(header.from.net_node()), to_(header.to.net_node()) {
    write(encode_packet_header(header));
}

void PacketWriter::add(const Encoded& message, core::NetNode from, core::NetNode to) {
    const PackedRecord record{packed_type, from.node, to.node, from.net, to.net, message.attributes, 0};
    write(core::record_bytes(record));
    write(message.strings);
}

void PacketWriter::finish() {
    write(packet_end);
}

void PacketWriter::write(std::string_view bytes) {
    sink_.write(bytes);
    size_ += bytes.size();
}

}  // namespace fido
