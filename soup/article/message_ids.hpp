// Message-IDs in headers. Those of other networks need not be valid here, so they travel in a reversible wrapping.
#pragma once

#include <vector>

#include "core/mail/ids.hpp"

namespace soup {

// A valid msg-id for it; empty if it has no ID.
std::string format_id(const core::Ids& ids);
// The inverse, for one msg-id with its angle brackets.
core::Ids parse_id(std::string_view id);

// What stands in angle brackets in a field's value, with them.
std::vector<std::string_view> ids_in(std::string_view value);
bool is_valid_id(std::string_view id);

}  // namespace soup
