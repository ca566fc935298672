#include "core/os/scratch.hpp"

#include <fmt/format.h>
#include <sys/random.h>
#include <sys/stat.h>

#include <boost/filesystem/operations.hpp>

#include "core/error.hpp"
#include "core/text/ascii.hpp"

namespace core {

std::string random_token() {
    std::uint64_t value = 0;
    if (::getentropy(&value, sizeof value) != 0) throw_errno("get random bytes");
    return fmt::format("{:016x}", value);
}

std::string safe_file_name(std::string_view name) {
    constexpr std::size_t longest = 100;
    name.remove_prefix(name.find_last_of("/\\") + 1);
    if (name.size() > longest) name.remove_prefix(name.size() - longest);
    std::string safe(name.empty() ? "file" : name);
    for (char& c : safe) {
        if (!is_letter(c) && !is_digit(c) && std::string_view(".-_!#$%&+@~").find(c) == std::string_view::npos) c = '_';
    }
    if (safe[0] == '.' || safe[0] == '-') safe[0] = '_';
    return safe;
}

Path temporary_folder() {
    const char* folder = std::getenv("TMPDIR");
    return folder != nullptr && *folder != '\0' ? folder : "/tmp";
}

ScratchFolder::ScratchFolder(const Path& parent)
    : path_(boost::filesystem::absolute(parent) / ("scratch-" + random_token())) {
    if (::mkdir(path_.c_str(), 0700) != 0) throw_errno("create the folder " + path_.string());
}

ScratchFolder::~ScratchFolder() {
    boost::system::error_code ignored;
    boost::filesystem::remove_all(path_, ignored);
}

}  // namespace core
