#include <doctest/doctest.h>
#include <rapidcheck.h>

#include "core/archive/archive_writer.hpp"
#include "core/os/scratch.hpp"
#include "net/ftp/command.hpp"
#include "net/mailbox.hpp"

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

TEST_CASE("a ZIP is whole, and no shorter part of it is") {
    CHECK(rc::check([](const std::string& content, std::uint16_t place) {
        core::File file = core::File::scratch(core::temporary_folder());
        const auto zip = core::open_archive(core::Archiver::zip, file, {}, core::temporary_folder());
        zip->add("HUB.MSG", content);
        zip->finish();
        RC_ASSERT(net::completeness_of(file) == net::Completeness::whole);
        file.truncate(place % file.size());
        RC_ASSERT(net::completeness_of(file) == net::Completeness::cut_off);
    }));
}
