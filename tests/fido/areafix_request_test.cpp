#include "fido/areafix_request.hpp"

#include "tests/fido/wire.hpp"

namespace tests {
namespace {

using Asked = fido::AreaFixCommand::Verb;
using Commands = std::vector<fido::AreaFixCommand>;

fido::AreaFixRequest request_of(std::string subject, std::string body) {
    core::Message message;
    message.subject = std::move(subject);
    message.body = std::move(body);
    return fido::parse_areafix_request(message);
}

}  // namespace

TEST_CASE("an AreaFix request is read from the top down to the tear line") {
    const auto request = request_of(" Secret -Q", "+ONE\n two\n-A* B\n%list\n%Packer zip\n%PWD new\n---\n+NOT\n");
    CHECK(request.password == "Secret");
    CHECK(request.commands == Commands{{Asked::link, "ONE"},
                                       {Asked::link, "two"},
                                       {Asked::unlink, "A*"},
                                       {Asked::unlink, "B"},
                                       {Asked::list},
                                       {Asked::compress, "zip"},
                                       {Asked::password, "new"},
                                       {Asked::query}});
}

TEST_CASE("a rescan may be asked for in the words of FSC-0057, hpt or SBBSecho") {
    const fido::RescanRange five{5}, any{};
    CHECK(request_of("", "+A,R=5").commands == Commands{{Asked::link, "A", five}});
    CHECK(request_of("", "+A /R=5").commands == Commands{{Asked::link, "A", five}});
    CHECK(request_of("", "=A,R=5").commands == Commands{{Asked::rescan, "A", five}});
    CHECK(request_of("", "%RESCAN A 5").commands == Commands{{Asked::rescan, "A", five}});
    CHECK(request_of("", "%RESCAN A D=7").commands == Commands{{Asked::rescan, "A", fido::RescanRange{{}, 7}}});
    CHECK(request_of("", "%RESCAN R=5\n+A").commands == Commands{{Asked::link, "A", five}});
    CHECK(request_of("pw -r", "+A").commands == Commands{{Asked::link, "A", any}});
    CHECK(request_of("", "%RESCAN").commands == Commands{{Asked::rescan, "*", any}});
}

}  // namespace tests
