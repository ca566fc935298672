#include "core/mail/body.hpp"

#include <doctest/doctest.h>

#include "core/error.hpp"
#include "core/mail/fingerprint.hpp"
#include "core/text/spelling.hpp"
#include "core/text/text_file.hpp"

namespace {

core::Message written_in(core::Format format, core::Charset charset, char line_end, std::string body) {
    core::Message message{.format = format, .charset = charset};
    message.from.name = "Marguerite Featherstonehaugh-Reed";
    message.subject = "A subject that is longer than a QWK header";
    message.written.clock = {2026, 3, 4, 5, 6, 7};
    message.body = std::move(body);
    message.line_end = line_end;
    return message;
}

core::Message in_utf8(std::string body) {
    return written_in(core::Format::local, core::Charset::utf8, '\n', std::move(body));
}

bool known_again(const core::Message& a, const core::Message& b) {
    return core::fingerprint(a).whole.matches(core::fingerprint(b).whole);
}

}  // namespace

TEST_CASE("conversion gives a question mark for each character that has no nearer spelling") {
    CHECK(core::convert("caf\x82 \xFE", core::Charset::cp437, core::Charset::utf8) == "café ■");
    CHECK(core::convert("Нет さく é", core::Charset::utf8, core::Charset::cp866) == "\x8D\xA5\xE2 ?? e");
    CHECK(core::to_utf8("a\xE3\x81", core::Charset::utf8) == "a??");
    CHECK(core::cut("aさ", 3, core::Charset::utf8) == "a");
    CHECK(core::parse_charset("iso-8859-1") == core::Charset::latin1);
    CHECK(core::parse_charset("+7_FIDO") == core::Charset::cp866);
}

TEST_CASE("respelling for any character set and then for ASCII is respelling for ASCII") {
    std::string text = "e\u0301 A\u030A u\u0308\u0301 \u0438\u0306 \uFFED \u2022 \u200D";
    for (char32_t code = 0xA0; code < 0x2700; ++code) {
        core::append_utf8(text, code);
        text += ' ';
    }
    const std::string in_ascii = core::convert(text, core::Charset::utf8, core::Charset::ascii);
    CHECK(in_ascii.find_first_of("@\r\n") == std::string::npos);
    for (std::size_t each = 0; each < core::charset_count; ++each) {
        const auto charset = static_cast<core::Charset>(each);
        CAPTURE(core::charset_name(charset));
        CHECK(core::parse_charset(core::charset_name(charset)) == charset);
        CHECK((core::convert(core::convert(text, core::Charset::utf8, charset), charset, core::Charset::ascii) ==
               in_ascii));
    }
}

TEST_CASE("control characters do not reach a terminal") {
    CHECK(core::printable("\x1B[2Ja\xC2\x9B\n", "\n") == "?[2Ja?\n");
}

TEST_CASE("a text file is read however it was saved") {
    const auto decode = [](std::string_view bytes) { return core::decode_text_file(bytes, "f", std::nullopt); };
    CHECK(decode("\xEF\xBB\xBF"
                 "a\r\nb\r") == "a\nb\n");
    CHECK(decode(std::string_view("\xFF\xFE\xE9\0\r\0\n\0", 8)) == "é\n");
    CHECK(decode(std::string_view("\0a\0\n", 4)) == "a\n");
    CHECK_THROWS_WITH_AS(decode("a\ncaf\x82\n"), doctest::Contains("f:2:"), core::UsageError);
}

TEST_CASE("plain text drops colour codes and keeps the words of a kludge") {
    const auto message =
        written_in(core::Format::qwk, core::Charset::cp437, '\xE3', "\x01h\x01rRed\xE3\x01MSGID: 1:2/3 4\xE3");
    CHECK(core::plain_text(message) == "Red\n@MSGID: 1:2/3 4\n");
    CHECK(core::plain_text(message, core::Charset::utf8, core::Colour::ansi).starts_with("\x1B[1m\x1B[31mRed"));
}

TEST_CASE("the closing block holds tear, tag and origin lines but no list") {
    const std::string text = "Buy:\n * tea\n\n---\n ■ Synchronet ■ Marsh\n * Origin: Marsh (1:2/3)\n";
    const core::Tail tail = core::find_tail(text, '\n', core::Charset::utf8);
    CHECK(text.substr(0, tail.start) == "Buy:\n * tea\n");
    CHECK((tail.has_tear && tail.has_tag));
}

TEST_CASE("the fingerprint survives a classic QWK link") {
    core::Message gated = written_in(core::Format::qwk, core::Charset::cp437, '\xE3',
                                     "\x01gCaf\x82  ??\xE3---\xE3 \xFE qwkhub \xFE Hub\xE3");
    gated.from.name = "MARGUERITE FEATHERSTONEHA";
    gated.subject.resize(25);
    gated.written.clock.second = 0;
    CHECK(known_again(in_utf8("Café さく\n"), gated));
}

TEST_CASE("the fingerprint tells apart texts that differ only in letters beyond ASCII") {
    CHECK_FALSE(known_again(in_utf8("да да\n"), in_utf8("но но\n")));
}

TEST_CASE("two people, or one at two times, may post the same words") {
    core::Message other = in_utf8("Me too\n"), later = other;
    other.from.name = "Moss Heron";
    later.written.clock.minute = 7;
    CHECK_FALSE(known_again(in_utf8("Me too\n"), other));
    CHECK_FALSE(known_again(in_utf8("Me too\n"), later));
}

TEST_CASE("the ID made for a message never changes") {
    CHECK(core::made_id(core::fingerprint(in_utf8("Café\n"))).internet == "<6f6868b97d59b43d.18beb@made.invalid>");
}

TEST_CASE("names are the same in any letter case, but other letters differ") {
    CHECK(core::is_same_name("Νίκος", "ΝΊΚΟΣ"));
    CHECK(core::is_same_name("Иван Öz", "иВАН öZ"));
    CHECK_FALSE(core::is_same_name("Sıla", "Sila"));
}
