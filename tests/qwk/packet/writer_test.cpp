#include "tests/qwk/packets.hpp"

#include "core/os/scratch.hpp"

namespace tests {
namespace {

core::Message relayed_post() {
    core::Message message = local_post();
    message.from.name = "Marguerite Featherstonehaugh-Reed";
    message.route.hops = {core::QwkId("MARSH")};
    message.id.internet = "<1@x>";
    message.written.zone = core::Zone(60);
    return message;
}

TEST_CASE("each dialect opens the text with its own lines") {
    const core::Message message = relayed_post();
    CHECK(text_of(qwk::prepare(message, qwk::Dialect::classic().style)) == pi_lines("Words.\n"));
    CHECK(text_of(qwk::prepare(message, qwk::Dialect::mystic().style)) ==
          pi_lines("From: Marguerite Featherstonehaugh-Reed\n\nWords.\n"));
    const qwk::PreparedMessage prepared = qwk::prepare(message, qwk::Dialect::synchronet().style);
    CHECK(text_of(prepared) == pi_lines("@VIA: MARSH\n@MSGID: <1@x>\n@TZ: 003c\nWords.\n"));
    CHECK(prepared.section ==
          "Utf8 = false\r\nMessage-ID: <1@x>\r\nWhenWritten: 20260314150900+0100  003c\r\n"
          "Sender: Marguerite Featherstonehaugh-Reed\r\nSenderNetAddr: MARSH\r\nSubject: Hello\r\nTo: All\r\n");
}

TEST_CASE("QWK text goes out byte for byte, and loses its colour only where the link says") {
    const std::string text = "\x01rRed\x01n caf\x82\nbare LF\xE3 trailing \xE3\xE3";
    const core::Message message = read_qwk(Post{.text = text}.bytes()).message();
    CHECK(text_of(qwk::prepare(message, qwk::Dialect::synchronet().style)) == text);
    CHECK(text_of(qwk::prepare(message, qwk::Dialect::classic().style)) == text);
    CHECK(text_of(qwk::prepare(message, qwk::Dialect::mystic().style)).starts_with("Red caf\x82"));
}

TEST_CASE("a letter never becomes a line end") {
    core::Message message = local_post("π さ\n");
    message.subject = "ああああああああああ";
    CHECK(text_of(qwk::prepare(message, {})) == "* ?\xE3");
    const qwk::PreparedMessage prepared = qwk::prepare(message, qwk::Dialect::synchronet().style);
    CHECK(text_of(prepared) == "π さ\n");
    CHECK(prepared.header.subject.all() == "ああああああああ ");
}

TEST_CASE("text and names cannot turn into control data") {
    const qwk::Style synchronet = qwk::Dialect::synchronet().style;
    CHECK(text_of(qwk::prepare(local_post("\n@Bob hello\n@Cy\n"), synchronet)) == pi_lines("\n @Bob hello\n@Cy\n"));
    CHECK(text_of(qwk::prepare(local_post("@Bob hello\n"), {})) == pi_lines("@Bob hello\n"));
    CHECK(text_of(qwk::prepare(local_post("@VIA: XX\n"), {})) == pi_lines(" @VIA: XX\n"));
    CHECK(text_of(qwk::prepare(local_post("Hi\nFrom: Sysop\n"), {.qwke = true})) == pi_lines("Hi\n From: Sysop\n"));

    core::Message message = local_post();
    message.subject = "x\r\nSender: Sysop";
    const core::Message back =
        read(contents_of(written(qwk::prepare(message, synchronet), qwk::Dialect::synchronet()))).message();
    CHECK(back.from.name == "Ann");
    CHECK(back.subject == "x  Sender: Sysop");
}

TEST_CASE("only the system where a post enters the network adds a tag line") {
    const qwk::Style style{.tag_line = "My Hub"};
    const qwk::PreparedMessage local = qwk::prepare(local_post(), style);
    CHECK(text_of(local) == pi_lines("Words.\n---\n * qwkhub * My Hub\n"));
    CHECK(local.header.tag == '*');
    CHECK(text_of(qwk::prepare(local_post("é\n--- Ed\n"), style)) ==
          pi_lines("\x82\n--- Ed\n \xFE qwkhub \xFE My Hub\n"));
    const qwk::PreparedMessage relayed = qwk::prepare(relayed_post(), style);
    CHECK(text_of(relayed) == pi_lines("Words.\n"));
    CHECK(relayed.header.tag == ' ');
}

TEST_CASE("routed netmail has the form that Synchronet forwards, and loses nothing between our hubs") {
    core::Message message = relayed_post();
    message.from = core::Party::parse("さくら@21:1/5");
    message.to = core::Party::parse("Bo@FAR/AWAY");
    message.subject = "A subject that is longer than the field";
    message.body = "こんにちは 100%\n";
    const qwk::Dialect dialect = qwk::Dialect::synchronet();
    const qwk::PreparedMessage prepared = qwk::prepare_netmail(message, dialect.style, core::QwkId("NEXT"));
    CHECK(core::trim(prepared.header.to.all()) == "NETMAIL");
    CHECK(text_of(prepared) ==
          pi_lines("Bo@FAR/AWAY\nSubject: " + message.subject + "\n\n@VIA: MARSH    \n????? 100%\n"));
    CHECK(prepared.section.find("ToNetAddr: NEXT/FAR/AWAY\r\n") != std::string::npos);

    message.format = core::Format::qwk;
    message.is_private = true;
    CHECK(read(contents_of(written(prepared, dialect, 0))).message() == message);
}

TEST_CASE("without HEADERS.DAT, a netmail's sender carries the way back") {
    core::Message message = relayed_post();
    message.to.name = "Bo";
    const qwk::PreparedMessage prepared = qwk::prepare_netmail(message, {}, core::QwkId("NEXT"));
    CHECK(text_of(prepared) == pi_lines("From: Marguerite Featherstonehaugh-Reed@MARSH\n\nWords.\n"));
    const core::Message back = read(contents_of(written(prepared, {}, 0))).message();
    CHECK(back.from.name == message.from.name);
    CHECK(back.route == message.route);
}

TEST_CASE("offsets in indexes and sections count the V records") {
    qwk::Dialect dialect = qwk::Dialect::synchronet();
    dialect.indexes = true;
    core::Message vote = relayed_post();
    vote.kind = core::Kind::vote;
    MemoryArchive archive;
    qwk::PacketWriter writer(archive, qwk::PacketKind::qwk, dialect, {}, core::temporary_folder());
    writer.add(qwk::prepare(vote, dialect.style), {core::Conference{7}, 1});
    writer.add(qwk::prepare(local_post(), dialect.style), {core::Conference{7}, 2, 0, true});
    writer.finish();
    CHECK(archive.find("VOTING.DAT").value_or("").starts_with("[80]\r\n[vote:<1@x>]\r\n"));
    CHECK(archive.find("HEADERS.DAT").value_or("").starts_with("[100]\r\n"));
    CHECK(archive.find("007.NDX") == std::string("\0\0\x40\x82\x07", 5));
    CHECK(archive.find("PERSONAL.NDX") == archive.find("007.NDX"));
}

TEST_CASE("a classic packet has its control files and ends in net status") {
    const qwk::ControlDat control{
        .system = "My Hub",
        .place = "Here",
        .sysop = "Sam",
        .id = core::QwkId("HUB"),
        .created = {2026, 3, 14, 15, 9, 26},
        .user = "Alpha",
        .conferences = {{core::Conference{0}, "Netmail"}, {core::Conference{2}, "A rather long title"}}};
    MemoryArchive archive;
    qwk::PacketWriter writer(archive, qwk::PacketKind::qwk, qwk::Dialect::classic(), control, core::temporary_folder());
    writer.add(qwk::prepare(local_post(), {}), {core::Conference{2}, 1});
    writer.finish();
    CHECK(archive.find("CONTROL.DAT") ==
          "My Hub\r\nHere\r\n\r\nSam, Sysop\r\n0,HUB\r\n03-14-2026,15:09:26\r\nALPHA\r\n\r\n0\r\n1\r\n1\r\n"
          "0\r\nNetmail\r\n2\r\nA rather long\r\nHELLO\r\nNEWS\r\nGOODBYE\r\n");
    CHECK(archive.files[0].second.substr(384) == padded({"\xFF\0\xFF", 3}, '\0'));
    CHECK(archive.find("DOOR.ID").value_or("").find("CONTROLNAME = QWKHUB\r\n") != std::string::npos);
    CHECK_FALSE(archive.find("HEADERS.DAT"));
}

TEST_CASE("a REP opens with the hub's ID and has the conference in both fields") {
    MemoryArchive archive;
    qwk::PacketWriter writer(archive, qwk::PacketKind::rep, qwk::Dialect::classic(), {.id = core::QwkId("VERT")},
                             core::temporary_folder());
    writer.add(qwk::prepare(local_post(), {}), {core::Conference{2001}, 55});
    writer.finish();
    REQUIRE(archive.files.size() == 1);
    const std::string file = archive.find("VERT.MSG").value_or("");
    REQUIRE(file.size() == 384);
    CHECK(file.substr(0, 136) == padded("VERT") + " 2001   ");
    CHECK(file.substr(128 + 122, 3) == "\xE1\xD1\x07");
}

}  // namespace
}  // namespace tests
