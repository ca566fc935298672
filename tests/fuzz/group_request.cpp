// The input is a .REQ file, a SRIF file and a file's name.
#include "core/error.hpp"
#include "groupmail/request.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view input(reinterpret_cast<const char*>(data), size);
    const groupmail::FileName name =
        groupmail::FileName::parse(input).value_or(groupmail::FileName{core::GroupId("A"), 1});
    for (const groupmail::Request& request : groupmail::parse_requests(input)) {
        static_cast<void>(request.wants({name, {name.str()}}));
    }
    groupmail::with_request(input, groupmail::Request::update(name.id, std::nullopt));
    try {
        groupmail::Srif::parse(input, "input");
    } catch (const core::BadInput&) {
    }
    return 0;
}
