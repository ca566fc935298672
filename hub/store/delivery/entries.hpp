// A list of messages for a link, at about a byte each: a stretch of a queue, or the content of a packet.
#pragma once

#include <optional>
#include <string>

#include "hub/store/keys.hpp"

namespace hub {

struct Entry {
    MessageKey message{};
    bool is_rescan = false;  // the link asked for old mail
};

class Entries {
public:
    // Goes through the bytes of a list, which must outlive it.
    class Reader {
    public:
        explicit Reader(std::string_view bytes) : bytes_(bytes) {}
        std::optional<Entry> next();

    private:
        std::string_view bytes_;
        std::int64_t last_ = 0;
    };

    void add(Entry entry);
    [[nodiscard]] Reader read() const { return Reader(bytes_); }
    [[nodiscard]] const std::string& bytes() const { return bytes_; }
    [[nodiscard]] std::uint64_t size() const { return count_; }
    [[nodiscard]] bool empty() const { return count_ == 0; }
    [[nodiscard]] MessageKey least() const { return least_; }
    [[nodiscard]] MessageKey most() const { return most_; }

private:
    std::string bytes_;  // each the step from the key before, with the rescan flag as its lowest bit
    std::uint64_t count_ = 0;
    MessageKey last_{}, least_{}, most_{};
};

}  // namespace hub
