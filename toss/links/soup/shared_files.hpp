// The files that `get` and `put` reach: those under files/, and no others.
#pragma once

#include "soup/packet/commands.hpp"
#include "toss/hub.hpp"

namespace toss::soup_links {

// Null for an absolute name, one with a part that begins with a dot, and one that leads through a symbolic link.
std::optional<core::Path> shared_path(const hub::Config& config, std::string_view name);

// Carries out a `put`, or says why not. Repeating it changes nothing.
std::optional<std::string> put_file(const hub::Config& config, const hub::Link& link, const core::Contents& packet,
                                    const soup::Put& put);

// Writes a member of a packet to `path`, whole or not at all.
void save_member(const core::Member& member, const core::Path& path);

}  // namespace toss::soup_links
