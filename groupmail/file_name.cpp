#include "groupmail/file_name.hpp"

#include <algorithm>

namespace groupmail {
namespace {

constexpr int name_base = 36;

std::string extension_of(int number) {
    constexpr std::string_view digits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    std::string extension(3, '0');
    for (std::size_t i = extension.size(); i-- > 0; number /= name_base) {
        extension[i] = digits[static_cast<std::size_t>(number % name_base)];
    }
    return extension;
}

bool is_reserved(std::string_view extension) {
    return core::iequals_any(extension, {"ARC", "BAT", "COM", "DOC", "EXE", "PKT", "TXT"});
}

}  // namespace

int minute_of_month(const core::Clock& clock) {
    return ((clock.day - 1) * 24 + clock.hour) * 60 + clock.minute;
}

std::optional<FileName> FileName::parse(std::string_view name) {
    if (name.ends_with('.')) return std::nullopt;
    auto id = core::GroupId::parse(core::take_until(name, '.'));
    const std::string_view extension = core::take_until(name, '.');
    const auto number = core::parse_number<std::uint16_t>(extension, name_base);
    if (!id || !number || extension.size() != 3 || is_reserved(extension)) return std::nullopt;
    if (!std::ranges::all_of(name, core::is_digit)) return std::nullopt;
    return FileName{std::move(*id), *number};
}

FileName FileName::for_minute(core::GroupId id, int minute) {
    return {std::move(id), is_reserved(extension_of(minute)) ? minute + 1 : minute};
}

std::string FileName::str() const {
    return id.str() + '.' + extension_of(number);
}

bool is_far_ahead(core::Instant stamp, core::Instant now) {
    return stamp > now + core::Days(1);
}

std::string packet_name(const core::Clock& clock) {
    return fmt::format("{:02}{:02}{:02}{:02}.PKT", clock.day, clock.hour, clock.minute, clock.second);
}

std::vector<GroupFile> list_group_files(const core::Path& folder) {
    std::vector<GroupFile> files;
    for (core::FileInfo& info : core::list_files(folder)) {
        if (auto name = FileName::parse(info.name())) files.push_back({std::move(*name), std::move(info)});
    }
    return files;
}

std::vector<GroupFile> list_group_files(const core::Path& folder, const core::GroupId& id) {
    std::vector<GroupFile> files = list_group_files(folder);
    std::erase_if(files, [&](const GroupFile& file) { return file.name.id != id; });
    return files;
}

}  // namespace groupmail
