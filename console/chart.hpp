// A bar for each day, as inline SVG. Widths are percentages, so the bars fit any screen and the labels keep their size.
#pragma once

#include <cstdint>

#include "console/template.hpp"
#include "core/os/time.hpp"

namespace console {

struct Bar {
    core::Clock day;
    std::uint64_t count = 0;
    std::uint64_t extra = 0;  // stacked on top
};

struct Chart {
    std::string title;
    std::string style;  // a class in the style sheet
    std::string noun;   // what is counted
    std::string extra_noun;
    std::vector<Bar> bars;  // oldest first
};

Markup draw_chart(const Chart& chart);

}  // namespace console
