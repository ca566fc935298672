// The files of console/templates, which are built into the program.
#pragma once

#include <string_view>

namespace console {

// Throws std::logic_error if there is no such file.
std::string_view embedded_file(std::string_view name);

}  // namespace console
