// The input is a list of areas, in any encoding; it is read as each format and as one to be detected.
#include "hub/config/area_list.hpp"

#include <cstdlib>

#include "core/error.hpp"
#include "core/text/charset.hpp"
#include "core/text/text_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string text =
        core::decode_text_file({reinterpret_cast<const char*>(data), size}, "input", core::Charset::cp437);
    for (const auto format : {std::optional<hub::ListFormat>(), {hub::ListFormat::na}, {hub::ListFormat::areas_bbs}}) {
        try {
            for (const hub::ListedArea& area : hub::parse_area_list(text, {"input", format, {21, 1, 100}}).areas) {
                if (!core::AreaTag::parse(area.tag.str())) std::abort();
            }
        } catch (const core::UsageError&) {
            // A list is the sysop's input, so this is how it is refused.
        }
    }
    return 0;
}
