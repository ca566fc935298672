#include "qwk/packet/attachments.hpp"

#include <algorithm>

#include "qwk/message/header.hpp"

namespace qwk {
namespace {

std::uint64_t enclosure_key(std::uint32_t conference, std::uint32_t number) {
    return std::uint64_t{conference} << 32U | number;
}

}  // namespace

EnclosureList::EnclosureList(const core::Contents& contents, bool is_reply, const core::Limits& limits)
    : is_reply_(is_reply) {
    const core::Member* list = contents.find(is_reply ? "ATTXREF.DAT" : "ATTACHED.LST");
    if (!list) return;
    core::Cursor cursor(list->bytes);
    for (std::uint64_t place = 0; entries_.size() < limits.members; ++place) {
        auto line = cursor.take_line(1024);
        if (!line) break;
        std::uint64_t key = place;
        if (!is_reply) {
            const auto conference = read_number(core::take_until(*line, ','));
            const auto number = read_number(core::take_until(*line, ','));
            if (!conference || !number) continue;
            key = enclosure_key(*conference, *number);
        }
        const std::string_view member = core::trim(core::take_until(*line, ','));
        const std::string_view name = core::trim(*line);
        if (!member.empty())
            entries_.emplace(key, Enclosure{std::string(member), std::string(name.empty() ? member : name)});
    }
}

std::vector<Enclosure> EnclosureList::of(std::uint64_t place, core::Conference conference, std::uint32_t number) const {
    std::vector<Enclosure> found;
    auto [entry, end] = entries_.equal_range(is_reply_ ? place : enclosure_key(core::number(conference), number));
    for (; entry != end; ++entry) found.push_back(entry->second);
    return found;
}

std::string attached_line(core::Conference conference, std::uint32_t number, const Enclosure& enclosure) {
    return fmt::format("{}, {}, {}, {}\r\n", core::number(conference), number, enclosure.member,
                       core::one_line(enclosure.name));
}

}  // namespace qwk
