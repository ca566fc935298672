// `link add` and `link password`: they write a link's file, and say what the other sysop must enter.
#pragma once

#include "tools/command.hpp"

namespace tools {

void add_link_add(Command& link);
void add_link_password(Command& link);

}  // namespace tools
