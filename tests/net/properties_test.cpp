#include <doctest/doctest.h>
#include <rapidcheck.h>

#include "net/ftp/command.hpp"

TEST_CASE("commands do not depend on how the bytes arrive") {
    CHECK(rc::check([](std::uint8_t piece) {
        const auto text = *rc::gen::container<std::string>(rc::gen::elementOf(std::string("aB \r\n\xFF")));
        const auto commands = [&](std::size_t size) {
            net::FtpLines lines;
            std::vector<std::string> found;
            for (std::size_t at = 0; at < text.size(); at += size) {
                lines.add(text.substr(at, size));
                while (const auto command = lines.take()) found.push_back(command->verb + '|' + command->argument);
            }
            return found;
        };
        RC_ASSERT(commands(piece % 7U + 1) == commands(text.size()));
    }));
}
