// Files that came in a packet and are for the sysop.
#pragma once

#include "core/bytes.hpp"
#include "core/problems.hpp"
#include "hub/config/config.hpp"

namespace toss {

// Saves the file in the sender's inbox and warns the sysop. Never overwrites a file, and never saves one twice.
void put_in_inbox(const hub::Config& config, std::string_view sender, const core::Attachment& file,
                  core::Problems& problems);

// The same for a member of a packet. One that is over `limits.attachment_bytes` is damage, which keeps the packet.
void put_in_inbox(const hub::Config& config, std::string_view sender, const std::string& name, const core::Bytes& bytes,
                  core::Problems& problems);

}  // namespace toss
