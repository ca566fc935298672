// `link password`: it changes the password in a link's file.
#pragma once

#include "tools/qwkhub/command.hpp"

namespace tools {

void add_link_password(Command& link);

}  // namespace tools
