// Collects the members of one archive in a scratch file, and holds them to the limits.
#pragma once

#include "core/archive/archive_reader.hpp"
#include "core/archive/directory.hpp"

namespace core {

class Unpacking {
public:
    Unpacking(const Limits& limits, const Path& scratch) : limits_(limits), scratch_(scratch) {}

    // Checks an entry of the archive's directory before any data is read. Returns its name without folders, or
    // null if it is a folder.
    std::optional<std::string> announce(const ListedMember& member);

    void write(std::string_view bytes);
    // What was written since the last member is this member, or is dropped.
    void keep(std::string name);
    void drop() { start_ = end_; }

    Contents take() { return {std::move(members_), true}; }
    [[nodiscard]] const Limits& limits() const { return limits_; }
    [[nodiscard]] const Path& scratch() const { return scratch_; }
    void check_size(std::uint64_t size) const;

private:
    const Limits& limits_;
    const Path& scratch_;
    std::shared_ptr<File> file_;
    std::vector<Member> members_;
    std::uint64_t announced_ = 0;
    std::uint64_t announced_bytes_ = 0;
    std::uint64_t start_ = 0;
    std::uint64_t end_ = 0;
};

}  // namespace core
