// Reads a *.MSG file and writes it again. The same bytes are also tried as a .req file.
#include "fido/stored_message.hpp"

#include "core/error.hpp"
#include "fido/file_request.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string bytes(reinterpret_cast<const char*>(data), size);
    const fido::Style style{{21, 1, 100, 0, {}}, "Hub", std::nullopt};
    core::Problems problems;
    fido::looks_like_stored_message(bytes);
    fido::parse_file_requests(bytes);
    try {
        const fido::Decoded decoded = fido::read_stored_message(core::Bytes(bytes), "1.msg", {}, {}, problems);
        const fido::NetmailEnds ends{style.own, {2, 3, 4, 5, {}}};
        fido::Encoded encoded;
        fido::encode_netmail(decoded.message, ends, std::nullopt, style, encoded);
        fido::encode_stored_message(encoded, ends, 0);
    } catch (const core::BadInput&) {
    }
    return 0;
}
