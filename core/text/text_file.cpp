#include "core/text/text_file.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/text/ascii.hpp"

namespace core {
namespace {

std::string from_utf16(std::string_view bytes, bool little) {
    const auto unit = [&](std::size_t at) {
        return static_cast<char32_t>(static_cast<unsigned char>(bytes[at + (little ? 1 : 0)]) << 8U |
                                     static_cast<unsigned char>(bytes[at + (little ? 0 : 1)]));
    };
    std::string out;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        char32_t code = unit(at);
        if (code >= 0xD800 && code < 0xDC00 && at + 3 < bytes.size() && (unit(at + 2) & 0xFC00U) == 0xDC00) {
            at += 2;
            code = 0x10000 + ((code & 0x3FFU) << 10U | (unit(at) & 0x3FFU));
        }
        append_utf8(out, code >= 0xD800 && code <= 0xDFFF ? U'?' : code);
    }
    return out;
}

}  // namespace

std::string decode_text_file(std::string_view bytes, std::string_view file_name, std::optional<Charset> legacy) {
    std::string text;
    const bool is_wide = bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0');
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        text = from_utf16(bytes.substr(2), bytes[0] == '\xFF');
    } else if (is_wide) {
        text = from_utf16(bytes, bytes[1] == '\0');
    } else if (is_utf8(bytes)) {
        text = bytes.substr(bytes.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    } else if (legacy) {
        text = to_utf8(bytes, *legacy);
    } else {
        std::size_t line = 1;
        while (is_utf8(take_until(bytes, '\n'))) ++line;
        throw UsageError(fmt::format("{}:{}: this line is not UTF-8; save the file as UTF-8", file_name, line));
    }
    // DOS editors end a file with Ctrl-Z.
    while (text.ends_with('\x1A')) text.pop_back();
    std::string lines;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\r')
            lines += text[i];
        else if (text[i + 1] != '\n')
            lines += '\n';
    }
    return lines;
}

}  // namespace core
