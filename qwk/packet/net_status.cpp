#include "qwk/packet/net_status.hpp"

#include <algorithm>

#include "qwk/message/header.hpp"

namespace qwk {

NetStatus::NetStatus(std::vector<core::Conference> conferences) : conferences_(std::move(conferences)) {
    std::ranges::sort(conferences_);
    conferences_.erase(std::unique(conferences_.begin(), conferences_.end()), conferences_.end());
}

NetStatus NetStatus::everywhere() {
    NetStatus status;
    status.everywhere_ = true;
    return status;
}

NetStatus NetStatus::from_blocks(std::string_view records) {
    NetStatus status;
    std::size_t first = 0;
    for (std::size_t block = records.size() / record_size; block > 0 && first < max_blocks * record_size; --block) {
        const std::string_view flags = records.substr((block - 1) * record_size, record_size);
        if (flags.find_first_not_of(' ') == std::string_view::npos) continue;
        for (std::size_t i = 0; i < record_size; ++i)
            if (flags[i] != '\0') status.conferences_.push_back(static_cast<core::Conference>(first + i));
        first += record_size;
    }
    return status;
}

std::string NetStatus::blocks() const {
    if (conferences_.empty()) return {};
    const std::size_t highest = core::number(conferences_.back()) / record_size;
    std::string records((highest + 1) * record_size, '\0');
    for (const core::Conference conference : conferences_) {
        const std::size_t number = core::number(conference);
        records[(highest - number / record_size) * record_size + number % record_size] = '\xFF';
    }
    return records;
}

bool NetStatus::covers(core::Conference conference) const {
    return everywhere_ || std::ranges::binary_search(conferences_, conference);
}

bool has_net_status_mark(std::string_view first_record) {
    return core::istarts_with(first_record, "MarkMail") || core::istarts_with(first_record, "KMail");
}

bool is_flag_record(std::string_view record) {
    return std::ranges::all_of(record, [](char c) { return c == '\0' || c == '\x01' || c == '\xFF'; });
}

}  // namespace qwk
