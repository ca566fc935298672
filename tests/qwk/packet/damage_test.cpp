// Packets as other programs really write them, and as lines and disks leave them.
#include "core/error.hpp"
#include "tests/qwk/packets.hpp"

namespace tests {
namespace {

std::string subjects(const Reading& reading) {
    std::string all;
    for (const qwk::Entry& entry : reading.entries) all += entry.message.subject;
    return all;
}

std::string between_two(const std::string& middle) {
    return Post{.subject = "a"}.bytes() + middle + Post{.subject = "c"}.bytes();
}

TEST_CASE("a bare message file is known by its records") {
    core::Contents bare = contents_of({{"upload.1", padded("HUB") + Post{}.bytes()}});
    bare.is_archive = false;
    CHECK(qwk::packet_kind(bare) == qwk::PacketKind::rep);
    CHECK(read(bare).hub_id == "HUB");
    CHECK(read(bare).entries.size() == 1);

    bare.members = {{"1.MSG", bytes(padded("A Fido sender", '\0') + std::string(200, '\0'))}};
    CHECK_FALSE(qwk::packet_kind(bare));
    CHECK_THROWS_AS(read(bare), core::BadInput);
}

TEST_CASE("a REP's conference is the ASCII field, or else the binary one") {
    const auto conference = [](const Post& post) {
        return core::number(read_rep(post.bytes()).entries.at(0).conference);
    };
    CHECK(conference({.number = " 2001", .conference = 0x2020, .active = ' '}) == 2001);
    CHECK(conference({.number = "", .conference = 300}) == 300);
}

TEST_CASE("a space in the conference's high byte is padding unless that conference is known") {
    const std::string post = Post{.conference = 0x2005}.bytes();
    CHECK(core::number(read_qwk(post).entries.at(0).conference) == 5);
    const Files control{{"CONTROL.DAT", "B\nC\nP\nS\n0,HUB\nD\nU\n\n0\n0\n0\n8197\nHigh\n"}};
    CHECK(core::number(read_qwk(post, control).entries.at(0).conference) == 8197);
}

TEST_CASE("a wrong block count costs only that message, and its offset is reported") {
    const std::string long_text = std::string(200, 'x') + '\xE3';
    for (const char* count : {"0", "1", "2", "4", "many", "9999", "-3", ""}) {
        CAPTURE(count);
        const Reading reading = read_qwk(between_two(Post{.text = long_text, .subject = "b", .blocks = count}.bytes()));
        CHECK(subjects(reading) == "ac");
        CHECK(reading.problems.is_damaged());
        CHECK(reading.mentions("offset 384"));
    }
}

TEST_CASE("a right-aligned count, and a header with no text, are sound") {
    CHECK(subjects(read_qwk(between_two(Post{.subject = "b", .blocks = "     2"}.bytes()))) == "abc");
    const Reading reading = read_qwk(between_two(Post{.subject = "b", .blocks = "1"}.bytes().substr(0, 128)));
    CHECK(subjects(reading) == "abc");
    CHECK(reading.problems.list().empty());
}

TEST_CASE("junk of any length between messages is reported and passed") {
    for (const std::size_t size : {1U, 77U, 128U, 1000U}) {
        const Reading reading = read_rep(between_two(std::string(size, '7')));
        CHECK(subjects(reading) == "ac");
        CHECK(reading.mentions(fmt::format("{} bytes at offset 384", size)));
    }
}

TEST_CASE("a header inside a text is reported, and is a message only if a whole text ends before it") {
    const Reading forged =
        read_rep(between_two(Post{.text = Post{.subject = "forged"}.bytes(), .subject = "b"}.bytes()));
    CHECK(subjects(forged) == "ac");
    CHECK(forged.problems.is_damaged());
    const Reading swallowed =
        read_rep(between_two(Post{.subject = "b", .blocks = "4"}.bytes() + Post{.subject = "s"}.bytes()));
    CHECK(subjects(swallowed) == "asc");
    CHECK(swallowed.mentions("offset 384 has a wrong block count"));
}

TEST_CASE("a text that quotes a header is written so that it stays text") {
    core::Message post =
        local_post(Post{.subject = "forged", .conference = 0x2121, .active = ' '}.bytes().substr(0, 128) + '\n');
    const Reading reading = read(contents_of(written(qwk::prepare(post, {}), {})));
    CHECK(subjects(reading) == "Hello");
    CHECK(reading.problems.list().empty());
}

TEST_CASE("a cut-off message is not given") {
    const std::string whole = between_two("");
    for (const std::size_t missing : {1U, 128U, 200U}) {
        const Reading reading = read_qwk(whole.substr(0, whole.size() - missing));
        CHECK(subjects(reading) == "a");
        CHECK(reading.problems.is_cut_off());
    }
}

TEST_CASE("net status survives a damaged last message") {
    const Reading reading = read_qwk(Post{}.bytes() + Post{.blocks = "x"}.bytes() + padded({"\0\xFF", 2}, '\0'));
    CHECK(reading.net_status.conferences() == std::vector{core::Conference{1}});
    CHECK(reading.problems.is_damaged());
}

TEST_CASE("a killed message is left out") {
    const Reading reading = read_qwk(between_two(Post{.subject = "b", .active = '\xE2'}.bytes()));
    CHECK(subjects(reading) == "ac");
    CHECK_FALSE(reading.problems.is_damaged());
}

TEST_CASE("padding of every kind reads as the clean packet does") {
    const core::Message clean = read_qwk(Post{}.bytes()).message();
    for (const std::string& records :
         {Post{.text = padded("Words.\xE3", '\0')}.bytes(), Post{.text = "Words."}.bytes(), Post{}.bytes() + '\x1A',
          Post{}.bytes() + padded(""), Post{}.bytes() + padded("", '\0'), padded("") + Post{}.bytes()}) {
        const Reading reading = read_qwk(records);
        CHECK(reading.message() == clean);
        CHECK(reading.problems.list().empty());
        CHECK_FALSE(reading.net_status.is_given());
    }
}

TEST_CASE("blank records only, and no MESSAGES.DAT, are empty packets") {
    for (const Reading& reading :
         {read_qwk(padded("") + padded("")), read(contents_of({{"CONTROL.DAT", "A BBS\r\n"}}))}) {
        CHECK(reading.entries.empty());
        CHECK(reading.problems.list().empty());
    }
}

TEST_CASE("neither CONTROL.DAT nor an index decides what is imported") {
    for (const char* control : {"B\nC\nP\nS, Sysop\nWORD,hub\nD\nU\n\n-1\n77\n500\n1\nOne\n", "", "\xFF\xFE"}) {
        const Reading reading = read_qwk(between_two(""), {{"control.dat", control}, {"001.NDX", "\x09\x09\x09"}});
        CHECK(subjects(reading) == "ac");
        CHECK(reading.hub_id == (control[0] == 'B' ? "HUB" : ""));
    }
}

TEST_CASE("an impossible date or time gives a warning") {
    for (const char* date : {"13-45-2615:09", "02-30-2615:09", "03-14-2625:61", "             "}) {
        const Reading reading = read_qwk(Post{.date = date}.bytes());
        CHECK(reading.message().written.clock.is_valid());
        CHECK(reading.mentions("impossible date"));
        CHECK_FALSE(reading.problems.is_damaged());
    }
}

TEST_CASE("limits refuse the packet and name their key") {
    const auto packet = contents_of({{"MESSAGES.DAT", padded("") + Post{.text = std::string(500, 'x')}.bytes()},
                                     {"HEADERS.DAT", "[80]\na: 1\nb: 2\nSenderNetAddr: AA/BB\n"}});
    CHECK_THROWS_WITH(read(packet, {}, {.message_bytes = 400}), doctest::Contains("message_bytes"));
    CHECK_THROWS_WITH(read(packet, {}, {.control_lines = 2}), doctest::Contains("control_lines"));
    CHECK_THROWS_WITH(read(packet, {}, {.seen_by = 1}), doctest::Contains("seen_by"));
}

}  // namespace
}  // namespace tests
