// A link's settings as the codec takes them.
#pragma once

#include "hub/config/config.hpp"
#include "qwk/dialect.hpp"

namespace toss::qwk_links {

qwk::Dialect dialect_of(const hub::Link& link, const hub::Config& config);

// Equal for equal styles.
std::string cache_key_of(const qwk::Style& style);

}  // namespace toss::qwk_links
