// What a command asks of the person who runs it.
#pragma once

#include <string>

namespace tools {

// Returns if the answer is yes. With no terminal to ask on, it throws UsageError that names --yes.
void confirm(const std::string& consequence);

// The first line of standard input; a terminal does not show it. Throws UsageError if it is empty.
std::string read_password();

}  // namespace tools
