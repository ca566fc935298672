// The commands `link add` and `link password`.
#pragma once

#include "tools/qwkhub/command.hpp"

namespace tools {

void add_link_add(Command& link);
void add_link_password(Command& link);

}  // namespace tools
