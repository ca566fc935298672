// Every way of damaging one stretch of a packet, for the property that a reader gives only messages that are whole.
#pragma once

#include <fmt/format.h>

#include <array>
#include <functional>
#include <string>

namespace tests {

struct Damage {
    enum class Kind : std::uint8_t {
        cut,     // the file ends at `at`
        pad,     // the same, and then it is filled up with `bytes`, as by XMODEM
        zero,    // `bytes`, which are NULs, overwrite what was there
        insert,  // `bytes` are put in
    };

    Kind kind;
    std::size_t at;
    std::string bytes;

    [[nodiscard]] std::string applied_to(std::string file) const {
        if (kind == Kind::insert) return file.insert(at, bytes);
        if (kind == Kind::zero) return file.replace(at, bytes.size(), bytes);
        return file.substr(0, at) + bytes;
    }
    [[nodiscard]] std::size_t end() const { return at + (kind == Kind::zero ? bytes.size() : 0); }
    [[nodiscard]] std::string str() const {
        constexpr std::array names{"cut", "pad", "zero", "insert"};
        return fmt::format("{} at {}, {} bytes", names.at(static_cast<std::size_t>(kind)), at, bytes.size());
    }
};

// At each offset from `first` on.
inline void for_each_damage(const std::string& file, std::size_t first,
                            const std::function<void(const Damage&)>& visit) {
    using namespace std::string_literals;
    for (std::size_t at = first; at < file.size(); ++at) {
        visit({Damage::Kind::cut, at, ""});
        for (const char filler : {'\0', '\x1A'})
            visit({Damage::Kind::pad, at, std::string(128 - at % 128 + 128 * (at % 2), filler)});
        for (const std::size_t size : {3U, 40U, 300U})
            visit({Damage::Kind::zero, at, std::string(std::min(size, file.size() - at), '\0')});
        for (const std::string& junk : {"\0\0\0"s, "j\0unk"s, std::string(70, '~') + '\0' + "~~"})
            visit({Damage::Kind::insert, at, junk});
    }
}

}  // namespace tests
