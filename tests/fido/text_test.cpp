#include "fido/encode.hpp"
#include "fido/kludge.hpp"
#include "tests/fido/wire.hpp"

namespace tests {
namespace {

fido::Style hub_style(std::optional<core::Charset> charset = std::nullopt) {
    return {address("21:1/100"), "My Hub", charset};
}

std::string text_of(const fido::Encoded& encoded) {
    return std::string(core::split(encoded.strings, '\0').at(4));
}

std::string as_echomail(const core::Message& message, const fido::Style& style = hub_style()) {
    fido::Encoded encoded;
    fido::encode_echomail(message, core::AreaTag("TEST"), {message.seen_by, message.path}, false, style, encoded);
    return text_of(encoded);
}

std::string as_netmail(const core::Message& message, std::string_view from, std::string_view to) {
    fido::Encoded encoded;
    fido::encode_netmail(message, {address(from), address(to)}, core::from_unix(0), hub_style(), encoded);
    return text_of(encoded);
}

core::Message from_qwk(std::string body) {
    core::Message message;
    message.format = core::Format::qwk;
    message.charset = core::Charset::cp437;
    message.body = std::move(body);
    message.id.internet = "<1@alpha>";
    return message;
}

std::string gated_body(std::string body) {
    return decoded_text(as_echomail(from_qwk(std::move(body)))).message.body;
}

constexpr std::string_view our_via = "^Via 21:1/100 @19700101.000000.UTC qwkhub " QWKHUB_VERSION "|";

}  // namespace

TEST_CASE("echomail is taken apart and put together byte for byte") {
    const std::string text = fido_text(
        "AREA:TEST|^PID: X 1|^MSGID: 2:5/6 0000abcd|^REPLY: \"a b\" 1|^TZUTC: +0400|^CHRS: CP866 2|"
        "\x8D\xA0 text|SEEN-BY: 9/9|^in the middle||--- X| * Origin: (old) Board (2:5/6.7)|^After: 1|"
        "SEEN-BY: 1/1 100 2/5|^PATH: 5/6 1/1|");
    const fido::Decoded decoded = decoded_text(text);
    const core::Message& message = decoded.message;
    CHECK(decoded.area == "TEST");
    CHECK(message.id.fido == "2:5/6 0000abcd");
    CHECK(message.parent.fido == "\"a b\" 1");
    CHECK(message.written.zone == core::Zone(240));
    CHECK(message.charset == core::Charset::cp866);
    CHECK(message.from.str() == "Ann@2:5/6.7");
    CHECK(message.seen_by == std::vector<core::NetNode>{{1, 1}, {1, 100}, {2, 5}});
    CHECK(message.path == std::vector<core::NetNode>{{5, 6}, {1, 1}});
    CHECK(message.body.starts_with("\x8D"));
    CHECK(message.body.ends_with("(2:5/6.7)\r"));
    CHECK(as_echomail(message) == text);
}

TEST_CASE("CR LF, blank lines and ^ASEEN-BY do not hide control lines") {
    const core::Message message =
        decoded_text(fido_text("AREA: test |\n^RESCANNED 1:2/3|\nA|\n^SEEN-BY: 1/2|\n|\n^PATH: 1/2|\n\x1A")).message;
    CHECK(message.is_rescanned);
    CHECK(as_echomail(message) == fido_text("AREA:TEST|A|\nSEEN-BY: 1/2|^PATH: 1/2|"));
}

TEST_CASE("the author of echomail is in the origin line, else in the MSGID, else first in the PATH") {
    const auto author = [](std::string text) { return decoded_text(fido_text(std::move(text))).message.from.str(); };
    CHECK(author("AREA:X|^MSGID: 1:1/1 1| * Origin: B (fsxNet 3:4/5@fsxnet)|") == "Ann@3:4/5@fsxnet");
    CHECK(author("AREA:X|^MSGID: 12.area@1:103/705 1| * Origin: B (none)|") == "Ann@1:103/705");
    CHECK(author("AREA:X|Hi|^PATH: 7/8 1/1|") == "Ann@21:7/8");
}

TEST_CASE("the character set is the label's, else a guess") {
    const auto charset = [](std::string text) { return decoded_text(fido_text(std::move(text))).message.charset; };
    CHECK(charset("^CHRS: UTF-8 2|a") == core::Charset::utf8);
    CHECK(charset("^CHARSET: LATIN-1|a") == core::Charset::latin1);
    CHECK(charset("^CHRS: IBMPC 2|^CODEPAGE: 850|a") == core::Charset::cp850);
    CHECK(charset("^CHRS: ASCII 1|caf\x82") == core::Charset::cp437);
    CHECK(charset("caf\xC3\xA9") == core::Charset::utf8);
    CHECK(charset("plain") == core::Charset::ascii);
}

TEST_CASE("a link's character set converts the text and its label, and nothing that is ASCII") {
    const auto converted = [](std::string text) {
        return as_echomail(decoded_text(fido_text(std::move(text))).message, hub_style(core::Charset::utf8));
    };
    CHECK(converted("AREA:TEST|^CHRS: CP866 2|^X: 1|\x8D|") == fido_text("AREA:TEST|^X: 1|^CHRS: UTF-8 4|\xD0\x9D|"));
    CHECK(converted("AREA:TEST|^CHRS: CP866 2|plain|") == fido_text("AREA:TEST|^CHRS: CP866 2|plain|"));
}

TEST_CASE("netmail in transit gains a Via line and nothing else, unless it is readdressed") {
    const std::string text =
        fido_text("^AREA:BLATZ|^MSGID: 1:2/3.4 1|^INTL 2:5/6 1:2/3|^FMPT 4|^TOPT 7|Hi|^Via Old 1.0 1:2/3, Mon Jan 1|");
    fido::Decoded decoded = decoded_text(text);
    CHECK(decoded.kludge_area == "BLATZ");
    CHECK(decoded.message.from.str() == "Ann@1:2/3.4");
    CHECK(decoded.message.to.str() == "All@2:5/6.7");
    CHECK(fido::via_addresses(decoded.message) == std::vector{address("1:2/3")});
    CHECK(as_netmail(decoded.message, "1:2/3.4", "2:5/6.7") == text + fido_text(std::string(our_via)));
    CHECK(as_netmail(decoded.message, "1:2/3.4", "21:1/1")
              .starts_with(fido_text("^AREA:BLATZ|^INTL 21:1/1 1:2/3|^FMPT 4|^MSGID: 1:2/3.4 1|Hi|")));
    fido::as_post(decoded.message);
    CHECK(as_echomail(decoded.message) == fido_text("AREA:TEST|^MSGID: 1:2/3.4 1|Hi|"));
}

TEST_CASE("SEEN-BY at the end of netmail is text") {
    CHECK(decoded_text("Look:\rSEEN-BY: 1/1\r").message.body == "Look:\rSEEN-BY: 1/1\r");
}

TEST_CASE("gated echomail gets its kludges, a tear line and an origin line") {
    core::Message message = from_qwk("caf\x82\xE3");
    message.line_end = '\xE3';
    message.parent.fido = "1:2/3 00000001";
    message.written.zone = core::Zone(-330);
    message.controls = {
        {core::Format::fido, "PID: X 1"}, {core::Format::fido, "PATH: 1/1"}, {core::Format::qwk, "A: b"}};
    CHECK(as_echomail(message) == fido_text("AREA:TEST|^MSGID: " + message.id.as_fido() +
                                            "|^REPLY: 1:2/3 00000001|^TZUTC: -0530|^TID: qwkhub " QWKHUB_VERSION
                                            "|^PID: X 1|^CHRS: CP437 2|caf\x82|--- qwkhub " QWKHUB_VERSION
                                            "| * Origin: My Hub (21:1/100)|"));
    CHECK(decoded_text(as_echomail(message)).message.id == message.id);
    message.body = "plain\xE3";
    CHECK(decoded_text(as_echomail(message)).message.control(core::Format::fido, "CHRS") == "ASCII 1");
}

TEST_CASE("closing lines do not pile up at the gate") {
    CHECK(gated_body("Hi\n---\n * Tag * line\n\n") == "Hi\r---\r * Tag * line\r * Origin: My Hub (21:1/100)\r");
    CHECK(gated_body("Hi\n--- X\n * Origin: B (1:2/3)\n") == "Hi\r--- X\r * Origin: B (1:2/3)\r");
    CHECK(gated_body("Hi\n--- X\n * Origin: B (1:2/3)\n---\n * Tag * line\n") ==
          "Hi\r--- X\r * Tag * line\r * Origin: B (1:2/3)\r");
    CHECK(gated_body("Hi\n---\n * Origin: nowhere\n") == "Hi\r---\r # Origin: nowhere\r * Origin: My Hub (21:1/100)\r");
}

TEST_CASE("gated text stays text") {
    CHECK(gated_body("AREA:X\n\x01hbright\n * Origin: B (1:2/3)\nSEEN-BY: 1/1\n")
              .starts_with(" AREA:X\rbright\r  * Origin: B (1:2/3)\r SEEN-BY: 1/1\r--- "));
}

TEST_CASE("gated netmail has a MSGID with our address, and fields cut between characters") {
    core::Message message = from_qwk("Hi\n");
    CHECK(decoded_text(as_netmail(message, "21:1/100", "2:5/6")).message.id.fido.starts_with("21:1/100 "));
    message.charset = core::Charset::utf8;
    message.from.name = std::string(34, 'n') + "\xC3\xA9";
    message.to.name = "Two\rlines";
    fido::Encoded encoded;
    fido::encode_netmail(message, {}, std::nullopt, hub_style(), encoded);
    CHECK(core::split(encoded.strings, '\0').at(1) == "Two lines");
    CHECK(core::split(encoded.strings, '\0').at(2) == std::string(34, 'n'));
}

TEST_CASE("a trail gains the hub and its links, in order, and no points") {
    const std::vector<core::NetNode> seen{{2, 5}, {1, 1}}, path{{1, 1}}, links{{1, 1}, {1, 200}};
    const fido::Trail trail = fido::extend_trail(seen, path, address("21:1/100"), links);
    CHECK(trail.seen_by == std::vector<core::NetNode>{{1, 1}, {1, 100}, {1, 200}, {2, 5}});
    CHECK(trail.path == std::vector<core::NetNode>{{1, 1}, {1, 100}});
    CHECK(fido::extend_trail(seen, path, address("21:1/100.1"), links).path == path);

    std::vector<core::NetNode> read;
    fido::parse_net_nodes("7 1/0 2.5 x 99999 3:4/5 6.0 7x", read);
    CHECK(read == std::vector<core::NetNode>{{1, 0}, {4, 5}, {4, 6}});
}

}  // namespace tests
