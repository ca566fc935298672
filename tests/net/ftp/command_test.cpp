#include "net/ftp/command.hpp"

#include <doctest/doctest.h>

#include "core/error.hpp"

TEST_CASE("a command is known in any case, and its argument is kept as it came") {
    net::FtpLines lines;
    lines.add("pass  two Words \r\nNo");
    const net::FtpCommand command = lines.take().value();
    CHECK(command.verb == "PASS");
    CHECK(command.argument == " two Words ");
    CHECK(!lines.take());
    lines.add(
        "op\n\xFF\xF4\xFF\xF2"
        "ABOR\r\n");
    CHECK(lines.take().value().verb == "NOOP");
    CHECK(lines.take().value().verb == "ABOR");
}

TEST_CASE("a line that is too long is refused before its end has come") {
    net::FtpLines lines;
    lines.add(std::string(net::FtpLines::longest - 1, 'A'));
    CHECK(!lines.take());
    lines.add("A");
    CHECK_THROWS_AS(lines.take(), core::BadInput);
}

TEST_CASE("PORT and EPRT, with the examples of RFC 2428") {
    CHECK(net::parse_port("132,235,1,2,24,131").value().str() == "132.235.1.2:6275");
    CHECK(net::parse_extended_port("|1|132.235.1.2|6275|").value().str() == "132.235.1.2:6275");
    CHECK(net::parse_extended_port("!2!1080:0::8:800:200C:417A!5282!").value().str() == "[1080::8:800:200c:417a]:5282");
    for (const char* wrong : {"", "1,2,3,4,5", "1,2,3,4,5,6,7", "1,2,3,256,5,6", "1,2,3,4,5,-6"})
        CHECK(!net::parse_port(wrong));
    for (const char* wrong : {"", "|", "||", "|1|::1|5282|", "|1|1.2.3.4|65536|", "|1|1.2.3.4|5282", "|1|host|5282|"})
        CHECK(!net::parse_extended_port(wrong));
}

TEST_CASE("only the root is taken off a path") {
    CHECK(net::without_root("/./HUB.QWK") == "HUB.QWK");
    CHECK(net::without_root(".").empty());
    CHECK(net::without_root("/../HUB.QWK") == "../HUB.QWK");
}
