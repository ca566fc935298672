// Net status: the conferences in which a packet's sender lets its receiver import mail under other people's names.
#pragma once

#include <vector>

#include "core/mail/names.hpp"

namespace qwk {

// How a packet says so.
enum class NetStatusForm : std::uint8_t { none, blocks, markmail, kmail };

class NetStatus {
public:
    static constexpr std::size_t max_blocks = 512;

    NetStatus() = default;
    explicit NetStatus(std::vector<core::Conference> conferences);
    static NetStatus everywhere();

    // From the whole records that follow the last message. Records of spaces are padding.
    static NetStatus from_blocks(std::string_view records);
    // A byte per conference, 128 to a block, the highest block first.
    [[nodiscard]] std::string blocks() const;

    [[nodiscard]] bool is_given() const { return everywhere_ || !conferences_.empty(); }
    [[nodiscard]] bool is_everywhere() const { return everywhere_; }
    [[nodiscard]] bool covers(core::Conference conference) const;
    [[nodiscard]] const std::vector<core::Conference>& conferences() const { return conferences_; }  // ascending

private:
    bool everywhere_ = false;
    std::vector<core::Conference> conferences_;
};

// Whether the first record of MESSAGES.DAT grants every conference.
bool has_net_status_mark(std::string_view first_record);

// Whether a record holds only the bytes that doors are known to write as flags.
bool is_flag_record(std::string_view record);

}  // namespace qwk
