#include "core/error.hpp"
#include "tools/qwkhub/running.hpp"
#include "toss/links/groupmail/requests.hpp"

namespace tools {
namespace {

// The request is a stranger's, and may be of any size.
std::string start_of_request_file(const core::Path& file) {
    constexpr std::uint64_t most_bytes = std::uint64_t{64} << 10U;
    if (!core::file_info(file)) throw core::UsageError("there is no file " + file.string());
    std::string text = core::Bytes(core::File::open(file)).read(0, most_bytes);
    if (text.size() == most_bytes) text.erase(text.find_last_of("\r\n") + 1);
    return text;
}

Status answer_srif(const Invocation& invocation, const std::string& file) {
    toss::Hub hub(load_config(invocation));
    const auto session = groupmail::Srif::parse(start_of_request_file(file), file);
    const auto files =
        toss::answer_requests(hub, session, fido::parse_file_requests(start_of_request_file(session.request_list)));
    const std::string holding = hub.config.paths.group_holding.string();
    if (!files.empty() && holding.find(' ') != std::string::npos) {
        hub.log.write(fmt::format(
            "binkd cuts a path at its first space and cannot send from \"{}\"; set paths.group_holding", holding));
    }
    core::File::create(session.response_list).write(groupmail::format_response(files));
    return Status::done;
}

}  // namespace

void add_srif(Command& program) {
    const auto file = std::make_shared<std::string>();
    program
        .add("srif", "Answer a mailer's file request from the GroupMail holding directory",
             "qwkhub -c /srv/hub/qwkhub.yaml srif 00010064.srf")
        .need("FILE", *file, "The SRIF file that the mailer wrote (*S in binkd's exec line)")
        .does([file](const Invocation& invocation) { return answer_srif(invocation, *file); });
}

}  // namespace tools
