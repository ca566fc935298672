// A list of message keys for a link, at about a byte each: part of a queue, or the contents of a packet.
#pragma once

#include <iterator>
#include <string>

#include "hub/config/keys.hpp"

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
        explicit Reader(std::string_view bytes) : bytes_(bytes) { ++*this; }
        Entry operator*() const { return entry_; }
        Reader& operator++();
        bool operator==(std::default_sentinel_t /*end*/) const { return is_at_end_; }
        [[nodiscard]] Reader begin() const { return *this; }
        static std::default_sentinel_t end() { return {}; }

    private:
        std::string_view bytes_;
        Entry entry_;
        bool is_at_end_ = false;
    };

    void add(Entry entry);
    [[nodiscard]] Reader begin() const { return Reader(bytes_); }
    static std::default_sentinel_t end() { return {}; }
    [[nodiscard]] const std::string& bytes() const { return bytes_; }
    [[nodiscard]] std::uint64_t size() const { return count_; }
    [[nodiscard]] bool empty() const { return count_ == 0; }
    [[nodiscard]] MessageKey least() const { return least_; }
    [[nodiscard]] MessageKey most() const { return most_; }

private:
    std::string bytes_;  // a varint for each: the difference from the previous key, then the rescan flag in bit 0
    std::uint64_t count_ = 0;
    MessageKey last_{}, least_{}, most_{};
};

}  // namespace hub
