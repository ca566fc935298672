#include "fido/trail.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace fido {
namespace {

// Null unless the digits at `at`, which it passes, are a 16-bit number.
std::optional<std::uint16_t> take_entry_number(std::string_view line, std::size_t& at) {
    const std::size_t start = at;
    unsigned value = 0;
    for (; at < line.size() && core::is_digit(line[at]) && value <= 0xFFFF; ++at)
        value = value * 10 + static_cast<unsigned>(line[at] - '0');
    if (at == start || value > 0xFFFF) return std::nullopt;
    return static_cast<std::uint16_t>(value);
}

}  // namespace

void parse_net_nodes(std::string_view line, std::vector<core::NetNode>& into) {
    // Every line should open with a net, but some carry on from the line before.
    std::optional<std::uint16_t> net;
    if (!into.empty()) net = into.back().net;
    std::size_t at = 0;
    const auto take = [&](char mark) { return at < line.size() && line[at] == mark && ++at != 0; };
    while (at < line.size()) {
        if (take(' ') || take('\t')) continue;
        auto number = take_entry_number(line, at);
        if (number && take(':')) number = take_entry_number(line, at);
        if (number && take('/')) {
            net = number;
            number = take_entry_number(line, at);
        }
        if (take('.') && take_entry_number(line, at) != 0) number.reset();
        const std::size_t end = at;
        while (at < line.size() && line[at] != ' ' && line[at] != '\t') ++at;
        if (number && net && at == end) into.push_back({*net, *number});
    }
}

void append_net_nodes(std::string& out, std::string_view prefix, std::span<const core::NetNode> list) {
    constexpr std::ptrdiff_t widest = 79;
    std::array<char, widest + sizeof " 65535/65535"> line{};
    char* const start = std::copy(prefix.begin(), prefix.end(), line.data());
    const auto put = [](char* at, char before, std::uint16_t number) {
        *at = before;
        return std::to_chars(at + 1, at + sizeof "65535", number).ptr;
    };
    for (std::size_t i = 0; i < list.size();) {
        char* end = start;
        for (; i < list.size(); ++i) {
            const bool needs_net = end == start || list[i].net != list[i - 1].net;
            char* next = needs_net ? put(put(end, ' ', list[i].net), '/', list[i].node) : put(end, ' ', list[i].node);
            if (next - line.data() > widest) break;
            end = next;
        }
        *end++ = '\r';
        out.append(line.data(), end);
    }
}

Trail extend_trail(std::span<const core::NetNode> seen_by, std::span<const core::NetNode> path,
                   const core::FidoAddress& own, std::span<const core::NetNode> informed) {
    Trail trail;
    auto& seen = trail.seen_by;
    seen.reserve(seen_by.size() + informed.size() + 1);
    std::ranges::merge(seen_by, informed, std::back_inserter(seen));
    // SBBSecho appends without sorting.
    if (!std::ranges::is_sorted(seen)) std::ranges::sort(seen);
    trail.path.reserve(path.size() + 1);
    trail.path.assign(path.begin(), path.end());
    if (own.point == 0) {
        seen.insert(std::ranges::lower_bound(seen, own.net_node()), own.net_node());
        if (path.empty() || path.back() != own.net_node()) trail.path.push_back(own.net_node());
    }
    seen.erase(std::unique(seen.begin(), seen.end()), seen.end());
    return trail;
}

}  // namespace fido
