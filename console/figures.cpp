#include "console/figures.hpp"

#include <fmt/format.h>

namespace console {

std::string grouped(std::uint64_t number) {
    return number < 1000 ? std::to_string(number) : fmt::format("{},{:03}", grouped(number / 1000), number % 1000);
}

std::string counted(std::uint64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", grouped(count), noun, count == 1 ? "" : "s");
}

std::string size_text(std::uint64_t bytes) {
    if (bytes < 1024) return counted(bytes, "byte");
    const double kibibytes = static_cast<double>(bytes) / 1024;
    if (kibibytes < 1024) return fmt::format("{:.1f} KiB", kibibytes);
    if (kibibytes < 1024 * 1024) return fmt::format("{:.1f} MiB", kibibytes / 1024);
    return fmt::format("{:.1f} GiB", kibibytes / 1024 / 1024);
}

std::string day_text(const core::Clock& day) {
    return fmt::format("{} {}", day.day, core::month_names.at(static_cast<std::size_t>(day.month - 1)));
}

std::string written_text(const core::LocalTime& time) {
    const core::Clock& clock = time.clock;
    return fmt::format("{}-{:02}-{:02} {:02}:{:02}{}", clock.year, clock.month, clock.day, clock.hour, clock.minute,
                       time.zone ? " " + core::format_zone(*time.zone) : "");
}

std::string age_text(std::chrono::seconds age) {
    if (age < std::chrono::minutes(1)) return "just now";
    const auto minutes = static_cast<std::uint64_t>(age.count()) / 60;
    if (minutes < 60) return fmt::format("{} min ago", minutes);
    return (minutes < 48 * 60 ? counted(minutes / 60, "hour") : counted(minutes / 60 / 24, "day")) + " ago";
}

Markup ago(std::optional<core::Instant> time) {
    if (!time) return {R"(<span class="faint">never</span>)"};
    return render(R"(<time datetime="{{utc}}" title="{{local}}">{{age}}</time>)",
                  {{"utc", core::format_utc(*time)},
                   {"local", core::format_local(*time)},
                   {"age", age_text(core::now() - *time)}});
}

}  // namespace console
