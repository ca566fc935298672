// The lines of a .req file (FTS-0006): name[ !password][ +time | -time].
#pragma once

#include <string_view>
#include <vector>

#include "core/os/time.hpp"

namespace fido {

struct FileRequest {
    std::string name;  // may hold * and ?; a stranger's may hold anything
    std::string password;
    std::optional<core::Instant> newer_than;
    std::optional<core::Instant> not_newer_than;
    friend bool operator==(const FileRequest&, const FileRequest&) = default;
};

// Takes any line ends; leaves out blank lines and words that it does not know.
std::vector<FileRequest> parse_file_requests(std::string_view text);

std::string to_line(const FileRequest& request);  // with CR LF

}  // namespace fido
