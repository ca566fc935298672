#include <utility>

#include "core/error.hpp"
#include "fido/packet_writer.hpp"
#include "fido/stored_message.hpp"
#include "tests/fido/wire.hpp"

namespace tests {

TEST_CASE("the three packet types are told apart") {
    CHECK(fido::parse_packet_header(type_2_header())->type == fido::PacketType::type_2);
    CHECK(fido::parse_packet_header(type_2_header())->created == core::Clock{2025, 8, 15});
    CHECK(fido::parse_packet_header(type_2_plus_header())->type == fido::PacketType::type_2_plus);
    CHECK(fido::parse_packet_header(with_words(type_2_plus_header(), {{40, 0}}))->type == fido::PacketType::type_2);
    CHECK_FALSE(fido::parse_packet_header(with_words(type_2_header(), {{18, 3}})));

    std::string bytes = with_words(type_2_header(), {{4, 7}, {6, 0}, {8, 0}, {16, 2}});
    bytes.replace(26, 8, "EIGHTPWD").replace(38, 6, "FsxNet").replace(46, 4, "../x");
    const auto header = fido::parse_packet_header(bytes);
    CHECK(header->type == fido::PacketType::type_2_2);
    CHECK(header->from.str_with_domain() == "21:1/1.7@fsxnet");
    CHECK(header->to.str_with_domain() == "21:2/100");
    CHECK(header->password == "EIGHTPWD");
}

TEST_CASE("node 0 and both ways of naming a point are read") {
    const auto sender = [](std::initializer_list<std::pair<std::size_t, int>> words) {
        return fido::parse_packet_header(with_words(type_2_plus_header(), words))->from.str();
    };
    CHECK(sender({{0, 0}}) == "21:1/0");
    CHECK(sender({{20, 0xFFFF}, {38, 5}, {50, 9}}) == "21:5/1.9");
    CHECK(sender({{50, 9}}) == "21:1/1.9");
    CHECK(sender({{34, 0}}) == "21:1/1");
    CHECK(sender({{46, 0}}) == "21:1/1");
}

TEST_CASE("a packet is written as the standards lay it out") {
    Scratch scratch;
    core::Buffer spool(scratch.path());
    fido::PacketWriter writer(
        spool, {fido::PacketType::type_2_plus, address("21:1/1"), address("21:2/100"), "", core::Clock{2025, 8, 15}});
    writer.add({0, Packed{}.bytes().substr(14)});
    writer.finish();
    const std::string expected = with_words(packet_of({{}}), {{24, 0xFE}});
    CHECK(writer.size() == expected.size());
    CHECK(spool.take().read(0, 1000) == expected);
}

TEST_CASE("every spelling of the date keeps its message and those after it") {
    const std::string nul(1, '\0');
    const std::vector<std::pair<std::string, std::string>> spellings{
        {"01 Jan 86  02:34:56" + nul, "1986-01-01T02:34:56"},
        {"Mon  1 Jan 86 02:34" + nul, "1986-01-01T02:34:00"},
        {"01 Jan 100 02:34:56" + nul, "2000-01-01T02:34:56"},
        {"01 Jan 100  02:34:56" + nul, "2000-01-01T02:34:56"},
        {"01 Jan 2001 02:34:56", "2001-01-01T02:34:56"},
        {"01 Jan 2001  02:34:56" + nul, "2001-01-01T02:34:56"},
        {"1 Jan 01 02:34:56" + nul, "2001-01-01T02:34:56"},
        {"1 Jan 01 02:34:56" + nul + nul + nul, "2001-01-01T02:34:56"},
        {"1 Jan 01 02:34:56" + nul + "x" + nul, "2001-01-01T02:34:56"},
        {std::string(20, '\0'), "1980-01-01T00:00:00"},
        {"31 Feb 01  02:34:56" + nul, "1980-01-01T00:00:00"},
    };
    for (const auto& spelling : spellings) {
        for (const std::string to : {"All", "A", ""}) {
            CAPTURE(spelling.first);
            CAPTURE(to);
            const Packed odd{.date = spelling.first, .to = to};
            const Reading reading = read_packet(packet_of({odd, {.subject = "Next"}, odd}));
            REQUIRE(reading.messages.size() == 3);
            for (const std::size_t i : {0U, 2U}) {
                CHECK(reading.messages[i].message.written.clock.iso() == spelling.second);
                CHECK(reading.messages[i].message.to.name == to);
                CHECK(reading.messages[i].message.body == "Hello.\r");
            }
            CHECK(reading.messages[1].message.subject == "Next");
            CHECK_FALSE(reading.problems.is_damaged());
            CHECK(reading.problems.list().empty() == !spelling.second.starts_with("1980"));
        }
    }
}

TEST_CASE("over-long names and subjects are read whole") {
    const Reading reading =
        read_packet(packet_of({{}, {.from = std::string(50, 'n'), .subject = std::string(100, 's')}, {}}));
    REQUIRE(reading.messages.size() == 3);
    CHECK(reading.messages[1].message.from.name.size() == 50);
    CHECK(reading.messages[1].message.subject.size() == 100);
}

TEST_CASE("a packet cut at any offset gives its whole messages and no fragment") {
    const std::string packet = packet_of({{}, {}});
    const std::size_t size = Packed{}.bytes().size();
    for (std::size_t cut = 58; cut < packet.size(); ++cut) {
        CAPTURE(cut);
        const Reading reading = read_packet(packet.substr(0, cut));
        CHECK(reading.messages.size() == (cut - 58) / size);
        CHECK(reading.problems.is_cut_off() == (cut < 58 + 2 * size && cut != 58 + size));
        CHECK(reading.problems.list().size() == 1);
    }
    CHECK_THROWS_AS(read_packet(packet.substr(0, 57)), core::BadInput);
    CHECK(read_packet(packet + std::string(700, '\x1A')).problems.list().empty());
    CHECK(read_packet(packet_of({})).problems.list().empty());
}

TEST_CASE("reading goes on after a damaged stretch, whose offset is reported") {
    const std::string first = type_2_plus_header() + Packed{}.bytes();
    const std::string last = Packed{.subject = "Last"}.bytes() + '\0' + '\0';
    const std::string split_by_nul =
        Packed{.text = std::string("AREA:TEST\rHalf") + '\0' + "more\rSEEN-BY: 1/1\r"}.bytes();
    for (const std::string& damage : {std::string("junk\x02"), std::string(2, '\0'), split_by_nul,
                                      Packed{.subject = std::string(5000, 's')}.bytes()}) {
        const Reading reading = read_packet(first + damage + last);
        REQUIRE(reading.messages.size() == 2);
        CHECK(reading.messages[1].message.subject == "Last");
        CHECK(reading.problems.is_damaged());
        CHECK(reading.problems.list().at(0).text.find(fmt::format("offset {}", first.size())) != std::string::npos);
    }
}

TEST_CASE("each limit refuses the packet by the name of its key") {
    const auto refusal = [](std::string text, const core::Limits& limits) -> std::string {
        try {
            read_packet(packet_of({{.text = fido_text(std::move(text))}}), limits);
        } catch (const core::BadInput& error) {
            return error.what();
        }
        return "none";
    };
    CHECK(refusal("12345", {.message_bytes = 5}) == "none");
    CHECK(refusal("123456", {.message_bytes = 5}).ends_with("(limits.message_bytes)"));
    CHECK(refusal("^A|^B|^C|", {.control_lines = 2}).ends_with("(limits.control_lines)"));
    CHECK(refusal("AREA:X|SEEN-BY: 1/1 2 3|", {.seen_by = 2}).ends_with("(limits.seen_by)"));
}

TEST_CASE("a stored message has its names and nodes the other way round") {
    std::string header = with_words(std::string(190, '\0'), {{166, 100}, {168, 1}, {172, 5}, {174, 6}, {186, 0x0181}});
    header.replace(0, 3, "Ann").replace(36, 3, "Bob").replace(72, 2, "Hi").replace(144, 19, "15 Aug 25  18:46:46");
    core::Problems problems;
    const auto read = [&](const std::string& file) {
        return fido::read_stored_message(bytes(file), "1.msg", {.zone = 21}, {}, problems);
    };
    CHECK(fido::looks_like_stored_message(header));
    CHECK_FALSE(fido::looks_like_packet(header));

    const fido::Decoded plain = read(header + "Text\r\x1A");
    CHECK(plain.message.from.str() == "Ann@21:5/1");
    CHECK(plain.message.to.str() == "Bob@21:6/100");
    CHECK(plain.message.body == "Text\r");
    CHECK(plain.attributes == 0x0181);
    CHECK(plain.message.fido_attributes == 0x0001);

    const std::string zoned = with_words(header, {{176, 2}, {178, 3}, {180, 4}});
    CHECK(read(zoned).message.to.str() == "Bob@2:6/100.4");
    CHECK(read(with_words(header, {{176, 0x5B0F}, {178, 77}, {180, 0x5B0F}})).message.to.str() == "Bob@21:6/100");
    CHECK_THROWS_AS(read(header.substr(0, 189)), core::BadInput);

    const std::string file = zoned + fido_text("^INTL 2:6/100 3:5/1|^TOPT 4|Text|") + '\0';
    const fido::NetmailEnds ends{address("3:5/1"), address("2:6/100.4")};
    fido::Encoded encoded;
    fido::encode_netmail(read(file).message, ends, std::nullopt, {}, encoded);
    CHECK(fido::encode_stored_message(encoded, ends, 0x0180) == file);
}

}  // namespace tests
