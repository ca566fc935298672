// Reads an archive or a compressed file with libarchive, which stays behind this header.
#pragma once

#include <clocale>
#include <exception>
#include <functional>
#include <memory>

#include "core/archive/directory.hpp"

struct archive;

namespace core {

using ByteReceiver = std::function<void(std::string_view)>;

// Throws TryLater if the file itself cannot be read.
class Libarchive : boost::noncopyable {
public:
    // A compressed file has one member.
    Libarchive(ArchiveKind kind, Bytes bytes);
    ~Libarchive();

    // Null at the end, or after a failure. Its CRC is not given.
    std::optional<ListedMember> next();
    // What is wrong with the member, if anything.
    std::optional<std::string> copy_member(const ByteReceiver& receive);
    // Why the rest of the archive cannot be read; empty if it can.
    [[nodiscard]] const std::string& failure() const { return failure_; }

private:
    std::string cause();

    Cursor cursor_;
    std::exception_ptr trouble_;
    std::unique_ptr<archive, int (*)(archive*)> handle_;
    bool is_open_ = false;
    std::string failure_;
    locale_t outer_locale_;
};

}  // namespace core
