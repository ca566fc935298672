#include <thread>
#include <utility>

#include "core/mail/fingerprint.hpp"
#include "soup/article/dates.hpp"
#include "tests/soup/support.hpp"

namespace tests {
namespace {

core::Message fido_post() {
    core::Message message;
    message.format = core::Format::fido;
    message.charset = core::Charset::cp437;
    message.line_end = '\r';
    message.from = {"Bob Smith", *core::FidoAddress::parse("21:1/100.4")};
    message.to = {"Ann Lee"};
    message.subject = "Tea";
    message.written = {{1992, 2, 15, 13, 45, 7}, core::Zone(240)};
    message.body = "Caf\x82?\r";
    message.id.internet = "<2@b.example>";
    message.parent.internet = "<1@a.example>";
    return message;
}

}  // namespace

TEST_CASE("a post becomes a news article") {
    CHECK(written(fido_post()) ==
          "Path: hub.example!not-for-mail\n"
          "From: Bob Smith <Bob_Smith@p4.f100.n1.z21.fido.hub.example>\n"
          "Newsgroups: general\n"
          "X-Comment-To: Ann Lee\n"
          "Subject: Tea\n"
          "Date: Sat, 15 Feb 1992 13:45:07 +0400\n"
          "Message-ID: <2@b.example>\n"
          "References: <1@a.example>\n"
          "MIME-Version: 1.0\n"
          "Lines: 1\n"
          "Content-Type: text/plain; charset=UTF-8\n"
          "Content-Transfer-Encoding: 8bit\n"
          "\n"
          "Café?\n");
}

TEST_CASE("a link's character set is used for the text that it can hold") {
    core::Message message = fido_post();
    CHECK(has(written(message, "g", core::Charset::latin1),
              "charset=ISO-8859-1\nContent-Transfer-Encoding: 8bit\n\nCaf\xe9?\n"));
    message.body = "\xdb\r";
    CHECK(has(written(message, "g", core::Charset::latin1), "charset=UTF-8"));
}

TEST_CASE("a line break in a name or subject adds no header") {
    core::Message message = fido_post();
    message.from.name = "Bob\nApproved: yes";
    message.to.name = "Ann\r\nControl: x";
    message.subject = "Tea\n\nSender: me";
    const std::string article = written(message);
    for (const char* line : {"\nApproved", "\nControl", "\nSender", "\r"}) CHECK_FALSE(has(article, line));
    CHECK(ReadArticle(article).text == "Café?\n");
}

TEST_CASE("no line is longer than 998 bytes") {
    core::Message message = fido_post();
    message.subject = std::string(3000, 's');
    message.body = std::string(5000, 'b') + '\r';
    const std::string article = written(message);
    for (const std::string_view line : core::split(article, '\n')) CHECK(line.size() <= 998);
    CHECK(ReadArticle(article).message.subject == message.subject);
    CHECK(ReadArticle(article).text == std::string(5000, 'b') + '\n');
}

TEST_CASE("IDs of either kind, of both, and invalid ones come back") {
    for (const core::Ids& ids : {core::Ids{"", "21:1/100 0badf00d"}, core::Ids{"<1@x>", "21:1/100 0badf00d"},
                                 core::Ids{"<5F.1 a@1:2/3>", ""}, core::Ids{"no brackets", ""}}) {
        core::Message message = fido_post();
        message.id = message.parent = ids;
        const ReadArticle back(written(message));
        CHECK(back.message.id == ids);
        CHECK(back.message.parent == ids);
    }
}

TEST_CASE("attachments go as MIME parts and come back as files") {
    core::Message message = fido_post();
    message.attachments = {{"é.bin", std::string("\0\1\2\xff", 4)}, {"a b.txt", "text"}};
    const ReadArticle back(written(message));
    CHECK(back.message.attachments == message.attachments);
    CHECK(back.text == "Café?\n");
}

TEST_CASE("headers are decoded") {
    const ReadArticle article(
        "From: =?iso-8859-1?Q?Andr=E9?= Roy <ar@a.example>\r\nSubject: =?KOI8-R?B?8NLJ18XU?=\r\n all\r\n"
        "Newsgroups: a.b, c.d,a.b\r\nDate: 5 Feb 92 13:45 EST\r\nReferences: <1@a> <2@a>\r\nOrganization: Tea Club\r\n"
        "Content-Type: text/plain; charset=latin1\r\n\r\nCaf\xe9\r\n");
    const core::Message& message = article.message;
    CHECK(message.utf8(message.from.name) == "André Roy");
    CHECK(message.from.address == core::Address(core::EmailAddress{"ar@a.example"}));
    CHECK(message.utf8(message.subject) == "Привет all");
    CHECK(article.text == "Café\n");
    CHECK(article.newsgroups == std::vector<std::string>{"a.b", "c.d"});
    CHECK(message.written == core::LocalTime{{1992, 2, 5, 13, 45, 0}, core::Zone(-300)});
    CHECK(message.parent.internet == "<2@a>");
    CHECK(message.to.name == "All");
    CHECK(has(written(message), "References: <1@a> <2@a>\nOrganization: Tea Club\n"));
}

TEST_CASE("padding in one base64 word does not end the header") {
    const ReadArticle article(
        "Subject: =?UTF-8?B?w6k=?= =?UTF-8?B?dMOp?=\nFrom: =?UTF-8?B?w6k=?= =?UTF-8?B?dMOp?= <a@b.c>\n\n");
    CHECK(article.message.subject == "été");
    CHECK(article.message.from.name == "été");
}

TEST_CASE("an unknown zone stays unknown, and an impossible date is a warning") {
    const core::LocalTime time{{1965, 3, 1, 0, 0, 0}, std::nullopt};
    CHECK(soup::format_date(time) == "Mon, 01 Mar 1965 00:00:00 -0000");
    CHECK(soup::parse_date(soup::format_date(time)) == time);
    const ReadArticle article("Date: 31 Feb 2001 25:00:00 +0000\n\nText\n");
    CHECK_FALSE(article.has_date);
    CHECK(article.problems.list().size() == 1);
}

TEST_CASE("a user's dangerous headers are ignored") {
    const ReadArticle article(
        "From: Sysop <root@hub>\nSender: root@hub\nControl: cancel <1@a>\nApproved: me\nSupersedes: <1@a>\nPath: a!b\n"
        "Keywords: tea\n\nText\n",
        soup::AreaKind::news, soup::Source::user);
    CHECK(article.message.from == core::Party{});
    CHECK(article.message.controls == std::vector<core::ControlLine>{{core::Format::internet, "Keywords: tea"}});
}

TEST_CASE("mail goes to To, Cc and Bcc, and Bcc shows nowhere") {
    const ReadArticle article("To: a@x.example, Club: B <b@x.example>;\nCc: A@x.example\nBcc: Cy Dee@21:1/5\n\nText\n",
                              soup::AreaKind::mail);
    CHECK(article.recipients ==
          std::vector<soup::Mailbox>{{"", "a@x.example"}, {"B", "b@x.example"}, {"", "Cy Dee@21:1/5"}});
    CHECK(article.message.is_private);
    CHECK_FALSE(has(written(article.message, ""), "Dee"));
}

TEST_CASE("an address leads back to its party") {
    soup::AddressBook book("Hub.Example");
    book.add_user({"Joe Bloggs", "joe@example.org"});
    const std::vector<std::pair<const char*, core::Party>> cases{
        {"Jane_Doe@hub.example", {"Jane Doe"}},
        {"joe@example.org", {"Joe Bloggs"}},
        {"J=2E=5FR@f0.n1.z2.fsxnet.fido.hub.example", {"J._R", *core::FidoAddress::parse("2:1/0@fsxnet")}},
        {"Bob@b-24.alpha.qwk.hub.example", {"Bob", *core::QwkRoute::parse("ALPHA/B$")}},
        {"x@y.example", {"Bob", core::EmailAddress{"x@y.example"}}}};
    for (const auto& each : cases) {
        CHECK(book.mailbox_of(each.second).address == each.first);
        CHECK(book.party_of({"Bob", each.first}) == each.second);
    }
    CHECK(book.party_of({"", "Al.B@p1.f2.n3.z4.fidonet.org"}) == core::Party::parse("Al B@4:3/2.1"));
    CHECK(book.party_of({"", "Al B@ALPHA"}) == core::Party::parse("Al B@ALPHA"));
    CHECK_FALSE(book.party_of({"", "Al@f2.z4.fido.hub.example"}));
    const core::Party cyrillic{"Александр Петров"};
    CHECK(book.mailbox_of(cyrillic).address.find('@') <= 64);
    CHECK(book.party_of(book.mailbox_of(cyrillic)) == cyrillic);
}

TEST_CASE("two threads write the same article") {
    core::Message message = fido_post();
    message.from.name = message.subject = "Andr\x82";
    std::string other;
    std::thread thread([&] { other = written(message); });
    const std::string own = written(message);
    thread.join();
    CHECK(own == other);
}

}  // namespace tests
