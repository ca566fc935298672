// Converts a QWK link's configuration to the settings that the qwk/ library takes.
#pragma once

#include "hub/config/config.hpp"
#include "qwk/dialect.hpp"

namespace toss::qwk_links {

qwk::Dialect dialect_of(const hub::Link& link, const hub::Config& config);

// The key for Delivery::shared: links whose styles are equal share one encoding of a message.
std::string cache_key_of(const qwk::Style& style);

}  // namespace toss::qwk_links
