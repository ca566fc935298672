// The worked examples of the QWK specification and of Synchronet's extensions.
#include "core/os/scratch.hpp"
#include "qwk/message/zone.hpp"
#include "qwk/packet/index.hpp"
#include "tests/qwk/packets.hpp"

namespace tests {
namespace {

std::vector<core::Conference> conference_list(std::initializer_list<std::uint16_t> numbers) {
    std::vector<core::Conference> list;
    for (const std::uint16_t number : numbers) list.push_back(core::Conference{number});
    return list;
}

TEST_CASE("net-status blocks for conferences 1, 127, 130 and 254") {
    std::string blocks(256, '\0');
    for (const std::size_t at : {0x02U, 0x7EU, 0x81U, 0xFFU}) blocks[at] = '\xFF';
    const auto granted = conference_list({1, 127, 130, 254});

    CHECK(qwk::NetStatus(granted).blocks() == blocks);
    const Reading reading = read_qwk(Post{}.bytes() + blocks);
    CHECK(reading.net_status.conferences() == granted);
    CHECK(reading.entries.size() == 1);
    CHECK(reading.problems.list().empty());
}

TEST_CASE("net status reaches conference 65535, and any byte but zero is a flag") {
    const std::string blocks = qwk::NetStatus(conference_list({0, 65535})).blocks();
    REQUIRE(blocks.size() == 65536);
    CHECK(blocks[127] == '\xFF');
    CHECK(read_qwk(blocks).net_status.conferences() == conference_list({0, 65535}));
    CHECK(read_qwk(Post{}.bytes() + padded({"\0Y\0N", 4}, '\0') + padded("")).net_status.conferences() ==
          conference_list({1, 3}));
}

TEST_CASE("the MarkMail and KMail marks grant every conference") {
    for (const char* first : {"MarkMail 2.0", "Kmail...", "MARKMAIL"})
        CHECK(read(contents_of({{"MESSAGES.DAT", padded(first)}})).net_status.covers(core::Conference{9999}));
    CHECK_FALSE(read(contents_of({{"MESSAGES.DAT", padded("Produced by MarkMail")}})).net_status.is_given());
}

TEST_CASE("a header with the values of the sample: number 4232, conference 266, 7 blocks") {
    const std::string header =
        " 4232   02-15-9213:45RITA BROOK               SAM COLE                 EDITOR TRICK        "
        "                 4036    7     \xE1\x0A\x01" +
        std::string(2, '\0') + " ";
    REQUIRE(header.size() == 128);
    const std::string text = std::string(700, 'x') + '\xE3';
    const Reading reading = read_qwk(header + padded(text) + Post{}.bytes());

    REQUIRE(reading.entries.size() == 2);
    const qwk::Entry& entry = reading.entries[0];
    CHECK(entry.number == 4232);
    CHECK(entry.reference == 4036);
    CHECK(core::number(entry.conference) == 266);
    CHECK(entry.message.written.clock.iso() == "1992-02-15T13:45:00");
    CHECK(entry.message.to.name == "RITA BROOK");
    CHECK(entry.message.from.name == "SAM COLE");
    CHECK(entry.message.body == text);
    CHECK(reading.entries[1].offset == 8 * 128);

    MemoryArchive archive;
    qwk::PacketWriter writer(archive, qwk::PacketKind::qwk, {}, {}, core::temporary_folder());
    writer.add(qwk::prepare(entry.message, {}), {entry.conference, 4232, 4036});
    CHECK(archive.files[0].second.substr(128, 125) == header.substr(0, 125));
}

TEST_CASE("the record numbers of the sample index") {
    const std::vector<std::pair<unsigned, std::string>> entries{
        {84, "\x28\x87"},  {88, "\x30\x87"},  {92, "\x38\x87"},  {127, "\x7E\x87"}, {135, "\x07\x88"},
        {139, "\x0B\x88"}, {143, "\x0F\x88"}, {148, "\x14\x88"}, {153, "\x19\x88"}, {158, "\x1E\x88"},
        {162, "\x22\x88"}, {167, "\x27\x88"}, {172, "\x2C\x88"}, {177, "\x31\x88"}, {187, "\x3B\x88"},
        {192, "\x40\x88"}, {198, "\x46\x88"}, {201, "\x49\x88"}, {205, "\x4D\x88"}, {210, "\x52\x88"},
        {213, "\x55\x88"}, {217, "\x59\x88"}, {224, "\x60\x88"}, {230, "\x66\x88"}, {240, "\x70\x88"}};
    for (const auto& entry : entries) {
        const qwk::IndexEntry made = qwk::index_entry((entry.first - 1) * 128, core::Conference{25});
        CHECK(std::string(core::record_bytes(made)) == std::string(2, '\0') + entry.second + '\x19');
    }
}

TEST_CASE("index names have three to five digits") {
    CHECK(qwk::index_name(core::Conference{0}) == "000.NDX");
    CHECK(qwk::index_name(core::Conference{2001}) == "2001.NDX");
    CHECK(qwk::index_name(core::Conference{65535}) == "65535.NDX");
}

TEST_CASE("WhenWritten gives the instant that Synchronet means") {
    const auto utc = [](std::string_view text) {
        const auto when = qwk::WhenWritten::parse(text);
        return when ? core::format_utc(when->time.clock.as_utc() - when->time.zone.value_or(core::Zone{0}))
                    : "unreadable";
    };
    CHECK(utc("20261217183156-0800  41e0") == "2026-12-18T02:31:56Z");
    CHECK(utc("20260704120000-0700  c1e0") == "2026-07-04T19:00:00Z");
    CHECK(utc("20260704120000+0200  903c") == "2026-07-04T10:00:00Z");
    CHECK(utc("20261218113156+0900  121c") == "2026-12-18T02:31:56Z");
    CHECK(utc("20261217100000-0330  ff2e") == "2026-12-17T13:30:00Z");
    CHECK(utc("20261217100062Z      0000") == "2026-12-17T10:00:59Z");
    CHECK(utc("20261217100000+0500  103c") == "2026-12-17T09:00:00Z");
    CHECK(utc("20261317100000Z") == "unreadable");
    const core::LocalTime newfoundland{{2026, 12, 17, 10}, core::Zone(-210)};
    CHECK(qwk::WhenWritten{newfoundland, qwk::code_of(newfoundland.zone)}.str() == "20261217100000-0330  ff2e");
}

}  // namespace
}  // namespace tests
