#include "qwk/packet/door_commands.hpp"

#include "tests/qwk/packets.hpp"

namespace tests {
namespace {

using From = qwk::Pointer::From;

std::vector<qwk::DoorCommand> commands_in(const std::string& subject, const std::string& body = "",
                                          const char* to = "QMAIL") {
    core::Message message = local_post(body);
    message.to.name = to;
    message.subject = subject;
    return qwk::read_door_commands(message, core::Conference{7}, {});
}

qwk::DoorCommand command_in(const std::string& subject, const char* to = "QMAIL") {
    return commands_in(subject, "", to).at(0);
}

TEST_CASE("a command in the subject is for the conference it was posted in") {
    const qwk::DoorCommand drop = command_in("drop        ");
    CHECK(drop.verb == qwk::Verb::drop);
    CHECK(core::number(drop.conference) == 7);
    CHECK(core::number(command_in("DROP 9").conference) == 9);
    CHECK(core::number(command_in("ADD 1234").conference) == 7);
    CHECK(core::number(command_in("ADD 2 -3 Y", "ROSEMAIL").conference) == 2);
}

TEST_CASE("pointers are absolute, negative, HIGH-n or LOW+n") {
    CHECK_FALSE(command_in("ADD").pointer);
    CHECK(command_in("ADD 1234").pointer == qwk::Pointer{From::zero, 1234});
    CHECK(command_in("ADD -20").pointer == qwk::Pointer{From::high, 20});
    CHECK(command_in("RESET high-20").pointer == qwk::Pointer{From::high, 20});
    CHECK(command_in("RESET LOW+50").pointer == qwk::Pointer{From::low, 50});
    CHECK(command_in("RESET").pointer == qwk::Pointer{From::high, 0});
    CHECK(command_in("RESET soon").verb == qwk::Verb::invalid);
}

TEST_CASE("YOURS has many spellings") {
    for (const char* subject : {"YOURS", "YOUR -5", "ADD YOURS", "ADD Y 12", "ADD 12 Y"})
        CHECK(command_in(subject).selection == core::Selection::personal);
    for (const char* subject : {"YA", "YOURS ALL -5", "ADD YOURS ALL"})
        CHECK(command_in(subject).selection == core::Selection::personal_and_all);
}

TEST_CASE("switches, sizes and requests") {
    CHECK(command_in("Bulletins On").verb == qwk::Verb::bulletins);
    CHECK(command_in("OWN ON").is_on);
    CHECK_FALSE(command_in("NDX OFF").is_on);
    CHECK(command_in("NDX").verb == qwk::Verb::invalid);
    CHECK(command_in("MAXSIZE 100").amount == 100);
    CHECK(command_in("MAXSIZE 100", "ROSEMAIL").amount == 102400);
    CHECK(command_in("DL:NOTES.TXT").file == "NOTES.TXT");
    CHECK(command_in("REQUEST notes.txt").verb == qwk::Verb::request_file);
    CHECK(command_in("REQUEST 00042").verb == qwk::Verb::request_attachment);
}

TEST_CASE("a CONFIG body names its conferences and ends at the tear line") {
    const auto commands =
        commands_in("config", "ADD 20 HIGH-50 Y\n\nDROP 137\nCITY Rome\nDORP 1\n---\n * Reader * tag\n");
    REQUIRE(commands.size() == 4);
    CHECK(core::number(commands[0].conference) == 20);
    CHECK(commands[0].pointer == qwk::Pointer{From::high, 50});
    CHECK(core::number(commands[1].conference) == 137);
    CHECK(commands[2].verb == qwk::Verb::meaningless);
    CHECK(commands[3].name == "Line 5");
}

TEST_CASE("nothing of a password is kept, however it is misspelled") {
    for (const qwk::DoorCommand& command :
         commands_in("CONFIG", "PASSWORD hunter2\nPASWORD hunter2\nhunter2\nADD 1 hunter2\n"))
        CHECK(core::lower(command.name + command.fault + command.file).find("hunter") == std::string::npos);
}

TEST_CASE("TODOOR.EXT") {
    const auto commands =
        qwk::read_todoor_ext(bytes("AREA 5 a\r\nAREA 6 g\r\nAREA 7 D\r\nRESET 5\r\nRESET 5 10\r\n\x1A"), {});
    REQUIRE(commands.size() == 5);
    CHECK(commands[0].verb == qwk::Verb::add);
    CHECK(commands[1].selection == core::Selection::personal_and_all);
    CHECK(commands[2].verb == qwk::Verb::drop);
    CHECK(commands[3].pointer == qwk::Pointer{From::zero, 0});
    CHECK(commands[4].pointer == qwk::Pointer{From::high, 10});
}

}  // namespace
}  // namespace tests
