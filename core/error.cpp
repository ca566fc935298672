#include "core/error.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <system_error>

namespace core {

void throw_errno(std::string_view action) {
    const int code = errno;
    throw TryLater(fmt::format("cannot {}: {}", action, std::generic_category().message(code)));
}

void throw_limit(std::string_view what, std::string_view key, std::uint64_t limit) {
    throw BadInput(fmt::format("{} is over the limit of {} (limits.{})", what, limit, key));
}

}  // namespace core
