#include "tests/soup/support.hpp"

namespace tests {
namespace {

ReadArticle with_body(const std::string& type, const std::string& encoding, const std::string& body) {
    return ReadArticle("Content-Type: " + type + "\nContent-Transfer-Encoding: " + encoding + "\n\n" + body);
}

ReadArticle with_parts(const std::string& subtype, const std::string& body) {
    return with_body("multipart/" + subtype + "; boundary=b", "7bit", body);
}

std::string repeated(const std::string& text, int count) {
    std::string all;
    while (count-- > 0) all += text;
    return all;
}

}  // namespace

TEST_CASE("quoted-printable, base64 and character sets are decoded") {
    CHECK(with_body("text/plain; charset=iso-8859-1", "Quoted-Printable", "Caf=E9 au =\nlait\n").text ==
          "Café au lait\n");
    CHECK(with_body("text/plain; charset=utf-8", "base64", "Q2Fmw6k\nNCg==\n").text == "Café\n");
    CHECK(with_body("text/plain; charset=Shift_JIS", "8bit", "\x82\xa0\n").text == "あ\n");
    CHECK(with_body("text/plain; charset=Shift_JIS", "8bit", "\x82\xa0\xff\x82\xa0\n").text == "あ?あ\n");
    CHECK(with_body("text/plain; charset=iso-2022-jp", "7bit", "\x1b$B$\"\x1b(B\n").text == "あ\n");
    CHECK(with_body("text/plain; charset=koi8-r", "8bit", "\xf0\n").message.body == "\xf0\n");
}

TEST_CASE("a wrong label loses no word") {
    for (const char* label : {"utf-8", "us-ascii", "x-martian", "\"\""}) {
        CHECK(with_body(std::string("text/plain; charset=") + label, "8bit", "Caf\xe9 thé end\n").text ==
              "Café thé end\n");
    }
    CHECK(with_body("text/plain; charset=iso-8859-1", "8bit", "Café\n").text == "Café\n");
    CHECK(with_body("text/plain; charset=utf-16", "8bit", "plain\n").text == "plain\n");
    CHECK(with_body("text", "8bit", "plain words\n").text == "plain words\n");
    CHECK(with_body("txet/plain", "8bit", "plain words\n").text == "plain words\n");
    CHECK(with_body("text/plain", "quoted-printable", "a=b and 1 = 2\n").text == "a=b and 1 = 2\n");
}

TEST_CASE("damaged base64 loses no word") {
    const ReadArticle footer = with_body("text/plain", "base64", "SGVsbG8K\n-- \nSent by the list\n");
    CHECK(has(footer.text, "Hello\n"));
    CHECK(has(footer.text, "Sent by the list"));
    CHECK(footer.problems.list().size() == 1);
    CHECK(has(with_body("text/plain", "base64", "b25lIHR3byA\ndGhyZWUgZm91cgo=\n").text, "three four"));
    CHECK(has(with_body("text/plain", "base64", "b25lIA==\ndHdvCg==\n").text, "one two"));
    CHECK(has(with_body("text/plain", "base64", "This was never encoded\n").text, "This was never encoded"));
}

TEST_CASE("a part that cannot cross is named, and an Internet reader still gets it") {
    const std::string body =
        "This is a multi-part message in MIME format.\n--b\n\nSee this.\n--b\nContent-Type: image/png; name=cat.png\n"
        "Content-Transfer-Encoding: base64\n\nAAEC\n--b\nContent-Type: message/rfc822\n\nSubject: "
        "Old\n\nInner\n--b--\n";
    ReadArticle article = with_parts("mixed", body);
    CHECK(article.text ==
          "See this.\n\n[Attachment not included: cat.png, image/png, 3 bytes]\n\n[Enclosed message]\nSubject: "
          "Old\n\nInner\n");
    CHECK(written(article.message).ends_with("boundary=b\nContent-Transfer-Encoding: 7bit\n\n" + body));
    article.message.body = "Changed.\n";
    CHECK(written(article.message).ends_with("\n\nChanged.\n"));
}

TEST_CASE("text outside the parts, or in a broken multipart, arrives") {
    CHECK(with_parts("mixed", "Before\n--b\n\nIn\n--b--\nAfter\n").text == "Before\n\nIn\n\nAfter\n");
    CHECK(has(with_parts("mixed", "No boundary at all\n").text, "No boundary at all"));
    CHECK(has(with_parts("mixed", "--b\n\nNever closed\n").text, "Never closed"));
    CHECK(has(with_parts("mixed", "--b\nNo blank line here\n--b\n\nTwo\n--b--\n").text, "No blank line here"));
    CHECK(has(with_body("multipart/mixed", "7bit", "--b\n\nNo parameter\n--b--\n").text, "No parameter"));
    CHECK(ReadArticle("Subject: x\nNo blank line\n").text == "No blank line\n");
}

TEST_CASE("of alternatives the plain one is taken, and HTML alone gives its words") {
    CHECK(with_parts("alternative", "--b\n\nPlain\n--b\nContent-Type: text/html\n\n<p>Rich\n--b--\n").text ==
          "Plain\n");
    CHECK(with_parts("alternative", "--b\n\n\n--b\nContent-Type: text/html\n\n<p>Rich\n--b--\n").text == "Rich\n");
    CHECK(
        with_body("text/html", "7bit", "<style>p{}</style><p>1 < 2 &amp; caf&#233;<br><a href='u'>here</a></p>").text ==
        "1 < 2 & café\nhere <u>\n");
}

TEST_CASE("HTML gives named characters and preformatted text, and drops comments") {
    CHECK(
        with_body("text/html", "7bit", "<!-- a > b -->na&iuml;ve&nbsp;one<pre>a  b</pre><table><tr><td>x<td>y</table>")
            .text == "naïve one\na  b\n x y\n");
}

TEST_CASE("the words arrive from HTML that Gumbo cannot take as it is") {
    std::string formatting;
    for (int i = 0; i < 1500; ++i) formatting += "<b x=" + std::to_string(i) + '>';
    for (const std::string& html : {std::string("<table> <SVG><th><select><desc><svg><pre> <select></table>"),
                                    std::string("<table><math><mi><![CDATA[y]]>x"), repeated("<i>", 3000),
                                    "<p>" + formatting + repeated("<p>x", 3000)})
        CHECK(with_body("text/html", "7bit", html + "core words").text.find("core words") != std::string::npos);
}

TEST_CASE("nesting deep enough to overflow a stack arrives undecoded") {
    const std::string groups = repeated("a:", 200'000);
    for (const std::string& text :
         {repeated("Content-Type: message/rfc822\n\n", 50'000) + "\ncore words\n",
          repeated("Content-Type: multipart/mixed; boundary=b\n\n--b\n", 50'000) + "\ncore words\n",
          "Content-Type: message/rfc822\n\nTo: " + groups + "\n\ncore words\n",
          "From: " + groups + "\nReply-To: " + groups + "\n\ncore words\n"}) {
        CHECK(has(ReadArticle(text).text, "core words"));
    }
}

}  // namespace tests
