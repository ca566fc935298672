// `link add`: it writes a link's file, and says what the other sysop must enter.
#pragma once

#include "tools/qwkhub/command.hpp"

namespace tools {

void add_link_add(Command& link);

}  // namespace tools
