#include "console/embedded.hpp"

#include <stdexcept>
#include <string>

namespace console {
namespace {

struct EmbeddedFile {
    std::string_view name;
    std::string_view content;
};

constexpr EmbeddedFile embedded_files[]{
#include "generated/console_templates.inc"
};

}  // namespace

std::string_view embedded_file(std::string_view name) {
    for (const EmbeddedFile& file : embedded_files) {
        if (file.name == name) return file.content;
    }
    throw std::logic_error("there is no template named " + std::string(name));
}

}  // namespace console
