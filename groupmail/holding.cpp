#include "groupmail/holding.hpp"

#include <algorithm>
#include <bitset>
#include <utility>

#include "core/bytes.hpp"

namespace groupmail {
namespace {

std::pair<int, int> local_month(core::Instant instant) {
    const core::Clock clock = core::LocalTime::at(instant).clock;
    return {clock.year, clock.month};
}

}  // namespace

std::optional<Publication> Holding::plan(const core::GroupId& id, core::Instant now,
                                         std::optional<core::Instant> last) const {
    std::bitset<minutes_in_month> taken;
    const auto month = local_month(now);
    for (const GroupFile& file : files(id)) {
        last = std::max(file.stamp(), last.value_or(file.stamp()));
        if (file.name.holds_mail() && local_month(file.stamp()) >= month)
            taken.set(static_cast<std::size_t>(file.name.number));
    }
    const core::Instant stamp = last ? std::max(now, *last + std::chrono::seconds(2)) : now;
    for (int minute = minute_of_month(core::LocalTime::at(now).clock); minute < minutes_in_month; ++minute) {
        FileName name = FileName::for_minute(id, minute);
        if (!taken.test(static_cast<std::size_t>(name.number))) return Publication{std::move(name), stamp};
    }
    return std::nullopt;
}

core::Path Holding::path_of(const FileName& name) const {
    return core::find_without_case(folder_, name.str()).value_or(folder_ / name.str());
}

void Holding::add(const core::Path& file, const FileName& name, core::Instant stamp) const {
    core::make_folders(folder_);
    const core::Path target = path_of(name);
    if (const auto held = core::file_info(target);
        held && held->modified > stamp && !is_far_ahead(held->modified, core::now()))
        return;

    constexpr std::size_t piece_size = std::size_t{64} << 10U;
    const core::Path unfinished = folder_ / ".holding";
    core::File copy = core::File::create(unfinished);
    core::Cursor source{core::Bytes(core::File::open(file))};
    while (!source.at_end()) copy.write(source.take(piece_size));
    copy.set_modified(stamp);
    copy.sync();
    core::rename_over(unfinished, target);
    core::sync_folder(folder_);
}

std::size_t Holding::expire(const core::GroupId& id, core::Instant limit) const {
    std::size_t count = 0;
    for (const GroupFile& file : files(id)) {
        if (file.stamp() >= limit) break;
        core::remove_file(file.info.path);
        ++count;
    }
    return count;
}

}  // namespace groupmail
