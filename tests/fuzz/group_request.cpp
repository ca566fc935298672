// The input is a .REQ file, a SRIF file and a file's name.
#include "core/error.hpp"
#include "groupmail/request.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view input(reinterpret_cast<const char*>(data), size);
    const groupmail::FileName name =
        groupmail::FileName::parse(input).value_or(groupmail::FileName{core::GroupId("A"), 1});
    for (const fido::FileRequest& request : fido::parse_file_requests(input)) {
        static_cast<void>(groupmail::asks_for(request, {name, {name.str()}}));
    }
    try {
        groupmail::Srif::parse(input, "input");
    } catch (const core::BadInput&) {
    }
    return 0;
}
