// The hub's state in the Prometheus text format. Every metric is a gauge.
#pragma once

#include "toss/hub.hpp"

namespace console {

std::string metrics(toss::Hub& hub);

}  // namespace console
