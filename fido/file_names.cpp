#include "fido/file_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/text/ascii.hpp"

namespace fido {
namespace {

constexpr std::array<std::string_view, 7> bundle_days{"su", "mo", "tu", "we", "th", "fr", "sa"};

std::string_view mail_extension(std::string_view name) {
    const std::size_t dot = name.rfind('.');
    if (dot == std::string_view::npos) return {};
    const std::string_view extension = name.substr(dot + 1);
    if (!core::parse_number<unsigned>(extension)) return extension;
    const std::size_t before = name.substr(0, dot).rfind('.');
    return before == std::string_view::npos ? extension : name.substr(before + 1, dot - before - 1);
}

}  // namespace

std::string packet_name(std::uint32_t serial) {
    return fmt::format("{:08x}.pkt", serial);
}

std::string bundle_name(std::uint32_t serial, int weekday) {
    return fmt::format("{:08x}.{}0", serial, bundle_days.at(static_cast<std::size_t>(weekday)));
}

bool is_packet_name(std::string_view name) {
    return core::iequals(mail_extension(name), "pkt");
}

bool is_bundle_name(std::string_view name) {
    const std::string_view extension = mail_extension(name);
    if (extension.size() != 3 || !(core::is_digit(extension[2]) || core::is_letter(extension[2]))) return false;
    // Only under a DOS-sized stem of hex digits, so that notes.sav or index.frm is no bundle.
    if (!core::is_digit(extension[2]) && !has_serial_stem(name)) return false;
    return std::ranges::any_of(bundle_days, [&](std::string_view day) { return core::istarts_with(extension, day); });
}

bool is_tic_name(std::string_view name) {
    return core::iequals(mail_extension(name), "tic");
}

bool has_serial_stem(std::string_view name) {
    const std::string_view stem = name.substr(0, name.find('.'));
    return stem.size() == 8 && core::parse_number<std::uint32_t>(stem.substr(0, 4), 16);
}

bool is_partial_name(std::string_view name) {
    return core::iequals_any(mail_extension(name), {"dt", "hr", "tmp", "part"});
}

}  // namespace fido
