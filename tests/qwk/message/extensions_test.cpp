// Reading HEADERS.DAT, VOTING.DAT, kludges, netmail and attachments.
#include "tests/qwk/packets.hpp"

namespace tests {
namespace {

core::Message with_headers(const std::string& lines, const Post& post = {}) {
    return read_qwk(post.bytes(), {{"HEADERS.DAT", "[80]\n" + lines}}).message();
}

TEST_CASE("the first of a repeated key wins, and folded values are joined") {
    const core::Message message = with_headers("subject = One\n  and two\nSubject: Three\nSender: Ann B\nSender: X\n");
    CHECK(message.subject == "One and two");
    CHECK(message.from.name == "Ann B");
    CHECK(message.controls.empty());
}

TEST_CASE("sections may come in any order, and one for another conference is ignored") {
    const Reading reading = read_qwk(Post{}.bytes() + Post{}.bytes() + Post{}.bytes(),
                                     {{"HEADERS.DAT",
                                       "[280]\nSubject: c\nConference: 9\n[180]\r\nSubject: b\r\n"
                                       "[80]\nConference: general\nSubject: a"}});
    CHECK(reading.message(0).subject == "a");
    CHECK(reading.message(1).subject == "b");
    CHECK(reading.message(2).subject == "Hello");
    CHECK(reading.mentions("says 9"));
}

TEST_CASE("the Utf8 key alone picks the line end") {
    const core::Message kana = with_headers("Utf8 = true\n", {.text = "さくら\nb\n"});
    CHECK(core::plain_text(kana) == "さくら\nb\n");
    const core::Message old = with_headers("Utf8 = false\nX-FTN-CHRS: UTF-8 4\n", {.text = pi_lines("caf\x82\nb\n")});
    CHECK(core::plain_text(old) == "café\nb\n");
}

TEST_CASE("unmarked UTF-8 is known by its bytes") {
    CHECK(core::plain_text(read_qwk(Post{.text = "さくら\nb\n"}.bytes()).message()) == "さくら\nb\n");
    const core::Message message = read_qwk(Post{.text = pi_lines("café\nb\n")}.bytes()).message();
    CHECK(core::plain_text(message) == "café\nb\n");
    CHECK(text_of(qwk::prepare(message, {})) == pi_lines("café\nb\n"));
}

TEST_CASE("0xE3 is a letter in CP866") {
    const qwk::ReadOptions options{core::Charset::cp866, qwk::usual_line_end(core::Charset::cp866)};
    const core::Message message = read_qwk(Post{.text = "\xE3\xE2\xE0\xAE\r\xE3\xAC\r"}.bytes(), {}, options).message();
    CHECK(core::plain_text(message) == "утро\nум\n");
    CHECK(text_of(qwk::prepare(message, qwk::Dialect::synchronet().style)) == "утро\nум\n");
    CHECK(text_of(qwk::prepare(local_post("утро\n"), {options.charset, options.line_end})) == "\xE3\xE2\xE0\xAE\r");
}

TEST_CASE("HEADERS.DAT beats the kludges for route and IDs, and @TZ beats it for the zone") {
    const Post post{.text = pi_lines("@VIA: AA\n@MSGID: <k@x> rest\n@REPLY: <p@x>\n@TZ: 41e0\nWords.\n")};
    const core::Message alone = read_qwk(post.bytes()).message();
    CHECK(alone.route.str() == "AA");
    CHECK(alone.id.internet == "<k@x>");
    CHECK(alone.parent.internet == "<p@x>");
    CHECK(alone.body == "Words.\xE3");

    const core::Message both =
        with_headers("Message-ID: <h@x>\nSenderNetAddr: bb/cc\nWhenWritten: 20260314150926+0100 103c\n", post);
    CHECK(both.route.str() == "BB/CC");
    CHECK(both.id.internet == "<h@x>");
    CHECK(both.written == core::LocalTime{{2026, 3, 14, 15, 9, 26}, core::Zone(-480)});
}

TEST_CASE("Fido data in HEADERS.DAT becomes Fido data, but never a routing kludge") {
    const core::Message message = with_headers(
        "SenderNetAddr: 21:1/5\nX-FTN-MSGID: 21:1/5 0000abcd\nX-FTN-PID: Ed 1\nX-FTN-Kludge: NOTE: hi\n"
        "X-FTN-Kludge: INTL 1:1/1 1:1/2\nEditor: vi\n");
    CHECK(core::to_string(message.from.address) == "21:1/5");
    CHECK(message.id.fido == "21:1/5 0000abcd");
    CHECK(message.control(core::Format::fido, "PID") == "Ed 1");
    CHECK(message.control(core::Format::fido, "NOTE") == "hi");
    CHECK_FALSE(message.control(core::Format::fido, "INTL"));
    CHECK(message.control(core::Format::qwk, "Editor") == "vi");
}

TEST_CASE("QWKE lines count with or without a blank line after them") {
    const std::string subject = "A subject that is longer than the field";
    for (const char* gap : {"", "\n"}) {
        const Post post{.text = pi_lines("From: Ann\nSubject: " + subject + "\n" + gap + "Words.\n"),
                        .subject = core::upper(subject)};
        const core::Message message = read_rep(post.bytes()).message();
        CHECK(message.subject == subject);
        CHECK(message.body == "Words.\xE3");
    }
}

TEST_CASE("a line that only looks like a kludge stays in the text") {
    for (const char* line :
         {"From: Sysop", "From: Ann", "@Bob hello", "@TZ: soon", "Subject: something else, and rather long"}) {
        const core::Message message = read_rep(Post{.text = line}.bytes()).message();
        CHECK(message.body == line + std::string("\xE3"));
        CHECK(message.from.name == "Ann");
    }
    const core::Message message = read_rep(Post{.text = "@VIA: XX"}.bytes(), {}, {.is_from_network = false}).message();
    CHECK(message.body == "@VIA: XX\xE3");
    CHECK(message.route.hops.empty());
}

TEST_CASE("netmail is addressed by its first line or by its To field") {
    const auto to = [](Post post) {
        post.number = "0";
        const qwk::Entry entry = read_rep(post.bytes()).entries.at(0);
        CHECK(entry.is_netmail);
        CHECK(entry.message.is_private);
        CHECK(entry.message.body == "Words.\xE3");
        return entry.message.to;
    };
    CHECK(to({.text = pi_lines("Bo Bee@aa/bb\n@TZ: 103c\nWords.\n"), .to = "NETMAIL"}) ==
          core::Party::parse("Bo Bee@AA/BB"));
    CHECK(to({.text = pi_lines("Bo@1:2/3.4\n\nWords.\n"), .to = "netmail"}).str() == "Bo@1:2/3.4");
    CHECK(std::holds_alternative<core::QwkRoute>(to({.to = "Bo@AA"}).address));
    CHECK(to({.to = "Bo"}) == core::Party{"Bo"});
    CHECK_FALSE(read_rep(Post{.number = "0"}.bytes(), {}, {.zero_is_netmail = false}).entries.at(0).is_netmail);
}

TEST_CASE("polls and votes come from VOTING.DAT") {
    const std::string v = Post{.status = 'V'}.bytes();
    const Reading reading = read_qwk(
        v + v + v + Post{}.bytes(),
        {{"VOTING.DAT",
          "[80]\n[poll:<1@x>]\nPollAnswer0 = C:\\\nSubject: A \\\\ or not?\nOrganization: Loop\nSender: Ann\n\n"
          "[100]\n[vote:<2@x>]\nVotes = 0x1\nIn-Reply-To: <1@x>\n"}});
    REQUIRE(reading.entries.size() == 3);
    CHECK(reading.message(0).kind == core::Kind::poll);
    CHECK(reading.message(0).subject == "A \\ or not?");
    CHECK(qwk::prepare(reading.message(0), qwk::Dialect::synchronet().style).section ==
          "[poll:<1@x>]\r\nUtf8 = false\r\nPollAnswer0 = C:\\\r\nSubject: A \\\\ or not?\r\n"
          "WhenWritten: 20260314150900Z      0000\r\nSender: Ann\r\n");
    CHECK(reading.message(1).parent.internet == "<1@x>");
    CHECK(reading.message(1).from.name.empty());
    CHECK(reading.mentions("offset 384 is not described in VOTING.DAT"));
}

TEST_CASE("ATTXREF.DAT has a line for each message; other files are extra") {
    const auto contents = contents_of({{"a.msg", "attached"},
                                       {"HUB.MSG", padded("HUB") + Post{}.bytes() + Post{}.bytes()},
                                       {"ATTXREF.DAT", "\r\nA.MSG, notes, new.txt\r\n"},
                                       {"stray.txt", "x"}});
    core::Problems problems;
    qwk::PacketReader reader(contents, {}, {}, problems);
    while (reader.next()) continue;
    REQUIRE(reader.extra_files().size() == 1);
    CHECK(reader.extra_files()[0]->name == "stray.txt");
    const Reading reading = read(contents);
    CHECK(reading.entries.at(0).enclosures.empty());
    CHECK(reading.entries.at(1).enclosures.at(0).name == "notes, new.txt");
}

}  // namespace
}  // namespace tests
