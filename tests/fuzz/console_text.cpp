#include <cstdint>

#include "console/mail_text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    for (const core::Charset charset : {core::Charset::cp437, core::Charset::utf8})
        console::draw_mail_text({.format = core::Format::qwk, .charset = charset, .body = {data, data + size}});
    return 0;
}
