#include "tests/fuzz/qwk_packet.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const core::Bytes input(std::string(reinterpret_cast<const char*>(data), size));
    fuzz::read_and_prepare({{{"MESSAGES.DAT", input}, {"CONTROL.DAT", input}, {"ATTACHED.LST", input}}, true});
    fuzz::read_and_prepare({{{"HUB.MSG", input}, {"TODOOR.EXT", input}, {"ATTXREF.DAT", input}}, true});
    return 0;
}
