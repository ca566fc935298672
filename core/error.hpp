// The ways in which work fails. Each kind maps to one exit status.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace core {

// The text names the thing, the cause and, where there is one, the remedy.
struct Error : std::runtime_error {
    using std::runtime_error::runtime_error;
};

// The command line or the configuration is wrong. Exit status 2.
struct UsageError : Error {
    using Error::Error;
};

// A packet cannot be read at all; it is held. Exit status 1.
struct BadInput : Error {
    using Error::Error;
};

// The machine is in the way (a lock, a full disk); a later run may succeed. Exit status 75.
struct TryLater : Error {
    using Error::Error;
};

// Throws TryLater: "cannot ACTION: " and the text for errno.
[[noreturn]] void throw_errno(std::string_view action);

// Throws BadInput that names `limits.KEY`.
[[noreturn]] void throw_limit(std::string_view what, std::string_view key, std::uint64_t limit);

}  // namespace core
