#include "tests/fuzz/qwk_packet.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const core::Bytes input("[80]\n" + std::string(reinterpret_cast<const char*>(data), size));
    fuzz::read_and_prepare(
        {{{"MESSAGES.DAT", fuzz::three_messages(qwk::public_status)}, {"HEADERS.DAT", input}}, true});
    return 0;
}
