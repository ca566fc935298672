#include "core/archive/unpacking.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "core/text/ascii.hpp"

namespace core {

std::optional<std::string> Unpacking::announce(const ListedMember& member) {
    if (++announced_ > limits_.members) throw_limit("the number of members", "members", limits_.members);
    check_size(member.size);
    check_size(announced_bytes_ += member.size);
    std::string path = member.path;
    std::replace(path.begin(), path.end(), '\\', '/');
    const std::vector<std::string_view> parts = split(path, '/');
    if (std::find(parts.begin(), parts.end(), "..") != parts.end()) {
        throw BadInput(fmt::format("the member name \"{}\" climbs out of the archive", member.path));
    }
    if (member.type == ListedMember::Type::other)
        throw BadInput(fmt::format("the member {} is a link or a device", member.path));
    if (member.type == ListedMember::Type::folder) return std::nullopt;
    return std::string(parts.back());
}

void Unpacking::check_size(std::uint64_t size) const {
    if (size > limits_.unpacked_bytes) throw_limit("the unpacked size", "unpacked_bytes", limits_.unpacked_bytes);
}

void Unpacking::write(std::string_view bytes) {
    check_size(end_ + bytes.size());
    if (!file_) file_ = std::make_shared<File>(File::scratch(scratch_));
    file_->write(bytes);
    end_ += bytes.size();
}

void Unpacking::keep(std::string name) {
    members_.push_back({std::move(name), Bytes(file_, start_, end_ - start_)});
    start_ = end_;
}

}  // namespace core
