// Reads a packet, and writes each of its messages in every way that the hub does.
#include "core/error.hpp"
#include "fido/areafix_request.hpp"
#include "fido/encode.hpp"
#include "fido/kludge.hpp"
#include "fido/packet_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string bytes(reinterpret_cast<const char*>(data), size);
    const core::Limits limits;
    const fido::Style style{{21, 1, 100, 0, {}}, "Hub", core::Charset::cp866};
    core::Problems problems;
    fido::looks_like_packet(bytes);
    try {
        fido::PacketReader reader(core::Bytes(bytes), "fuzz.pkt", limits, problems);
        fido::Encoded encoded;
        for (fido::Decoded decoded; reader.next(decoded);) {
            core::Message& message = decoded.message;
            fido::via_addresses(message);
            fido::parse_areafix_request(message);
            for (const core::Format format : {core::Format::fido, core::Format::qwk}) {
                message.format = format;
                const fido::Trail trail = fido::extend_trail(message.seen_by, message.path, style.own, {});
                fido::encode_echomail(message, core::AreaTag("FUZZ"), trail, false, style, encoded);
                fido::encode_netmail(message, {style.own, reader.header().to}, core::Instant{}, style, encoded);
            }
        }
    } catch (const core::BadInput&) {
    }
    return 0;
}
