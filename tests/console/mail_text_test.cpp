#include <doctest/doctest.h>
#include <rapidcheck.h>

#include <algorithm>

#include "console/mail_text.hpp"
#include "console/screen.hpp"

namespace console {
namespace {

MailText drawn(std::string body, core::Charset charset = core::Charset::cp437,
               core::Format format = core::Format::qwk) {
    return draw_mail_text({.format = format, .charset = charset, .body = std::move(body)});
}

std::string drawn_html(std::string body) {
    return drawn(std::move(body)).lines.html;
}

std::string times(std::size_t count, std::string_view text) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
}

// What is left when the spans that we write are taken out.
std::string without_spans(std::string_view html) {
    std::string text;
    while (!html.empty()) {
        std::size_t size = html.starts_with("</span>") ? 7 : 0;
        if (html.starts_with("<span class=\"")) {
            const std::size_t end = html.find_first_not_of("fb 0123456789", 13);
            if (html.substr(end).starts_with("\">")) size = end + 2;
        }
        if (size == 0) text += html[0];
        html.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return text;
}

}  // namespace

TEST_CASE("plain mail is escaped and keeps its lines") {
    const MailText text = drawn("<script>a & b</script>\n\n\tindented\n");
    CHECK(text.lines.html == "&lt;script&gt;a &amp; b&lt;/script&gt;\n\n        indented\n");
    CHECK_FALSE(text.has_colour);
    CHECK_FALSE(text.has_art);
    CHECK_FALSE(text.is_cut);
}

TEST_CASE("mail is drawn in its own character set") {
    const MailText art = drawn("\xC9\xCD\xBB\xB0\xDB \x10\x03");
    CHECK(art.lines.html == "╔═╗░█ ►♥\n");
    CHECK(art.has_art);
    CHECK(drawn("\x8D\xE3", core::Charset::cp866).lines.html == "Ну\n");
    CHECK(drawn("か\x10", core::Charset::utf8).lines.html == "か?\n");
}

TEST_CASE("a ruled signature does not make a letter a picture") {
    CHECK(drawn(times(60, "\xC4") + "\nA caption").is_mostly_art);
    CHECK_FALSE(drawn(times(40, "word ") + "\n" + times(60, "\xC4")).is_mostly_art);
}

TEST_CASE("ANSI colour lasts across lines until it is reset") {
    CHECK(drawn_html("\x1B[1;33;44mone\ntwo\x1B[mthree") ==
          "<span class=\"f11 b4\">one</span>\n<span class=\"f11 b4\">two</span>three\n");
    CHECK(drawn_html("\x1B[31;7ma\x1B[27;39mb\x1B[92;101mc") ==
          "<span class=\"f0 b1\">a</span>b<span class=\"f10 b9\">c</span>\n");
}

TEST_CASE("colours beyond the sixteen become the nearest of them") {
    CHECK(drawn_html("\x1B[38;5;196;44ma") == "<span class=\"f9 b4\">a</span>\n");
    CHECK(drawn_html("\x1B[48;2;0;160;0ma") == "<span class=\"f7 b2\">a</span>\n");
    CHECK(drawn_html("\x1B[38;2;1ma") == "a\n");
}

TEST_CASE("Ctrl-A colour is drawn in QWK mail only") {
    const std::string body = "\x01h\x01rred\x01n plain";
    CHECK(drawn_html(body) == "<span class=\"f9 b0\">red </span>plain\n");
    CHECK(drawn(body, core::Charset::cp437, core::Format::fido).lines.html == "@h@rred@n plain\n");
}

TEST_CASE("cursor forward leaves the background alone") {
    CHECK(drawn_html("\x1B[41ma\x1B[3Cb\x1B[0m\x1B[Cc") ==
          "<span class=\"f7 b1\">a</span>   <span class=\"f7 b1\">b</span> c\n");
    CHECK(drawn_html("\x1B[999999999999999999999Cx") == times(79, " ") + "x\n");
}

TEST_CASE("art that an editor split into short lines is joined again") {
    CHECK(drawn_html("abc\n\x1B[A\x1B[3Cdef\nghi") == "abcdef\nghi\n");
    CHECK(drawn_html("abc\x1B[s\n\x1B[udef") == "abcdef\n");
    CHECK(drawn_html("\x1B[2;3Hx\x1B[Hy\x1B[B\x1B[Dz") == "y\nz x\n");
}

TEST_CASE("clearing the screen hides nothing") {
    CHECK(drawn_html("first\n\x1B[2J\x1B[?7h\x1B[1;1H\x1B[9Asecond") == "first\nsecond\n");
}

TEST_CASE("art wraps at 80 columns, and prose is left whole") {
    CHECK(drawn_html(times(82, "\xDB")) == times(80, "█") + "\n██\n");
    CHECK(drawn_html(times(80, "\xDB") + "\nnext") == times(80, "█") + "\nnext\n");
    CHECK(drawn_html(times(80, "\xDB") + "\x1B[2Cx") == times(80, "█") + "\n  x\n");
    CHECK(drawn_html(times(40, "word ") + "\x1B[Cend") == times(40, "word ") + " end\n");
}

TEST_CASE("a text of any size or trickery gives a page of bounded size, and says that it was cut") {
    for (const std::string& body : {times(1'000'000, "x"), times(20'000, "x\n"), times(9'000, "\x1B[79Cx\n"),
                                    times(100, "\x1B[60000Bx"), times(60'000, "\tx")}) {
        const MailText text = drawn(body);
        CHECK(text.is_cut);
        CHECK(text.lines.html.size() <= Screen::max_cells + Screen::max_rows);
    }
}

TEST_CASE("no text gives markup other than colour spans") {
    const auto piece = rc::gen::oneOf(
        rc::gen::string<std::string>(),
        rc::gen::element<std::string>("\x1B[", "\x1B[31m", "\x01", "1", ";", "A", "C", "H", "u", "<", ">", "\"", "\n"));
    CHECK(rc::check([&] {
        std::string body;
        for (const std::string& each : *rc::gen::container<std::vector<std::string>>(piece)) body += each;
        const auto charset = *rc::gen::element(core::Charset::cp437, core::Charset::utf8);
        const std::string text = without_spans(drawn(body, charset).lines.html);
        RC_ASSERT(text.find_first_of("<>\"\x1B\x01") == std::string::npos);
        RC_ASSERT(core::is_utf8(text));
    }));
}

}  // namespace console
