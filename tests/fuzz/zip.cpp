#include <cstdint>

#include "core/archive/plain_zip.hpp"
#include "core/error.hpp"
#include "core/os/scratch.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        const core::Bytes archive(std::string(reinterpret_cast<const char*>(data), size));
        core::unpack_plain_zip(archive, {.unpacked_bytes = 1U << 22U}, core::temporary_folder());
    } catch (const core::BadInput&) {
        // A refusal is a right answer.
    }
    return 0;
}
