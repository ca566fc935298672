#include "console/chart.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "console/figures.hpp"

namespace console {
namespace {

// In pixels; chart.html draws its grid lines at the same heights.
constexpr double chart_floor = 150;
constexpr double chart_height = 140;
constexpr double min_bar = 1.5;
constexpr std::size_t days_between_labels = 7;

// A round number that is no less than `most`, and whose half is whole.
std::uint64_t top_of_scale(std::uint64_t most) {
    for (std::uint64_t unit = 1;; unit *= 10) {
        for (const std::uint64_t step : {2U, 4U, 6U, 8U, 10U}) {
            if (step * unit >= most) return step * unit;
        }
    }
}

std::string scale_text(std::uint64_t number) {
    if (number >= 1'000'000) return fmt::format("{}M", number / 1'000'000);
    return number >= 1000 ? fmt::format("{}k", number / 1000) : std::to_string(number);
}

std::string decimal(double value) {
    return fmt::format("{:.2f}", value);
}

}  // namespace

Markup draw_chart(const Chart& chart) {
    std::uint64_t most = 0, total = 0, extra_total = 0;
    for (const Bar& bar : chart.bars) {
        most = std::max(most, bar.count + bar.extra);
        total += bar.count;
        extra_total += bar.extra;
    }
    const std::uint64_t top = top_of_scale(most);
    const auto height_of = [top](std::uint64_t count) {
        return count == 0 ? 0 : std::max(min_bar, chart_height * static_cast<double>(count) / static_cast<double>(top));
    };
    const double slot = 100 / static_cast<double>(std::max<std::size_t>(chart.bars.size(), 1));

    Records bars;
    for (const Bar& bar : chart.bars) {
        const double left = slot * static_cast<double>(bars.size());
        const bool has_label = (chart.bars.size() - 1 - bars.size()) % days_between_labels == 0;
        std::string tip = day_text(bar.day) + ": " + counted(bar.count, chart.noun);
        if (bar.extra > 0) tip += ", " + counted(bar.extra, chart.extra_noun);
        bars.push_back({{"left", decimal(left + slot * 0.14)},
                        {"middle", decimal(left + slot / 2)},
                        {"y", decimal(chart_floor - height_of(bar.count))},
                        {"height", decimal(height_of(bar.count))},
                        {"extra_y", decimal(chart_floor - height_of(bar.count) - height_of(bar.extra))},
                        {"extra_height", bar.extra > 0 ? decimal(height_of(bar.extra)) : ""},
                        {"tip", tip},
                        {"label", has_label ? day_text(bar.day) : ""}});
    }
    return render(embedded_file("chart.html"),
                  {{"title", chart.title},
                   {"style", chart.style},
                   {"total", counted(total, chart.noun)},
                   {"extra_total", extra_total > 0 ? counted(extra_total, chart.extra_noun) : ""},
                   {"days", counted(chart.bars.size(), "day")},
                   {"top", scale_text(top)},
                   {"half", scale_text(top / 2)},
                   {"width", decimal(slot * 0.72)},
                   {"bars", std::move(bars)}});
}

}  // namespace console
