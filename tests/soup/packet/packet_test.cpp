#include "core/error.hpp"
#include "tests/soup/support.hpp"

namespace tests {
namespace {

using Texts = std::vector<std::string>;

const std::string first_article = "From: Ann <ann@a.example>\nSubject: One\nDate: 15 Feb 1992 13:45 +0100\n\nFirst.\n";
const std::string second_article =
    "From: bob@b.example (Bob)\nSubject: Two\nMessage-ID: <2@b>\nReferences: <0@a>\n <1@a>\n\n2\n";
const std::string long_article = "Subject: Long\n\n" + std::string(300'000, 'x') + '\n';

std::string rnews(const std::string& article, int error = 0) {
    return fmt::format("#! rnews {}\n{}", static_cast<int>(article.size()) + error, article);
}

std::string binary(const std::string& article, int error = 0) {
    const int size = static_cast<int>(article.size()) + error;
    return std::string{'\0', static_cast<char>(size >> 16), static_cast<char>(size >> 8), static_cast<char>(size)} +
           article;
}

ReadPacket one_area(const std::string& letters, const std::string& messages) {
    return ReadPacket({{"AREAS", "A\tgeneral\t" + letters + "\n"}, {"A.MSG", messages}});
}

Members packed(const std::string& letters, const Texts& articles) {
    const Scratch scratch;
    soup::PacketWriter writer(soup::Listing::areas, scratch.path());
    const auto slot = writer.add_area({"general", *soup::Encoding::parse(letters), "Chat"});
    for (const std::string& article : articles) {
        letters[0] == 'i' ? writer.add_summary(slot, article, "7") : writer.add(slot, article);
    }
    MemoryArchive archive;
    writer.write_to(archive);
    return archive.members;
}

}  // namespace

TEST_CASE("each message type is read from bytes laid out by hand") {
    const std::string from = "From ann Sat Feb 15 13:45:00 1992\n";
    const Members files{
        {"un", fmt::format("#! rnews {} junk\n{}", first_article.size(), first_article) + rnews(second_article)},
        {"nn", rnews(first_article) + rnews(second_article)},
        {"bn", binary(first_article) + binary(second_article)},
        {"Bn", binary(first_article) + binary(second_article) + "\x1a"},
        {"mn", from + first_article + "\n" + from + second_article},
        {"Mn", first_article + "\1\1\1\1\1" + second_article},
        {"Mn", "\1\1\1\1\n" + first_article + "\1\1\1\1\n\1\1\1\1\n" + from + second_article + "\1\1\1\1\n"}};
    for (const auto& file : files) {
        CAPTURE(file.first);
        const ReadPacket packet = one_area(file.first, file.second);
        CHECK(packet.articles == Texts{first_article, second_article});
        CHECK(packet.said == "");
    }
}

TEST_CASE("the kind of an area follows its message type unless a third letter says otherwise") {
    for (const char* mail : {"mn", "Mc", "bi", "unm", "bnu", "bn?"})
        CHECK(soup::Encoding::parse(mail)->kind == soup::AreaKind::mail);
    for (const char* news : {"un", "Bc", "ic", "MCn", "u"})
        CHECK(soup::Encoding::parse(news)->kind == soup::AreaKind::news);
    CHECK(soup::Encoding::parse("unn")->str() == "un");
    CHECK(soup::Encoding::parse("unm")->str() == "unm");
}

TEST_CASE("every message type with every index type survives writing and reading") {
    for (const char type : std::string("umMbB")) {
        for (const char index : std::string("ncCi")) {
            const ReadPacket packet(packed({type, index}, {first_article, long_article, second_article}));
            CAPTURE(packet.said);
            CHECK(packet.articles == Texts{first_article, long_article, second_article});
            CHECK(packet.problems.list().empty());
        }
    }
}

TEST_CASE("index files are laid out as the specification has them") {
    CHECK(packed("uc", {first_article, second_article}) ==
          Members{{"AREAS", "0000000\tgeneral\tuc\tChat\t2\n"},
                  {"0000000.MSG", rnews(first_article) + rnews(second_article)},
                  {"0000000.IDX",
                   "12\tOne\tAnn <ann@a.example>\t15 Feb 1992 13:45 +0100\t\t\t77\t1\n"
                   "101\tTwo\tbob@b.example (Bob)\t\t<2@b>\t<0@a> <1@a>\t85\t1\n"}});
    CHECK(packed("BC", {second_article})[2].second == "4\tTwo\tBob\t\t85\t1\n");
    CHECK(packed("bi", {first_article})[2].second == std::string("\0\0\0\4\0\0\0\x4d", 8));
    CHECK(packed("iC", {second_article}) ==
          Members{{"AREAS", "0000000\tgeneral\tiCn\tChat\t1\n"}, {"0000000.IDX", "0\tTwo\tBob\t\t0\t1\t7\n"}});
}

TEST_CASE("a count that is one out, on any or all articles, is put right with a warning") {
    for (const int error : {1, -1}) {
        // A last count that is one short leaves out only the final LF, which passes for padding.
        for (unsigned wrong = 1; wrong < (error > 0 ? 8U : 4U); ++wrong) {
            const Texts articles{first_article, second_article, long_article};
            std::string counted;
            std::string prefixed;
            for (unsigned i = 0; i < articles.size(); ++i) {
                counted += rnews(articles[i], (wrong >> i & 1U) != 0 ? error : 0);
                prefixed += binary(articles[i], (wrong >> i & 1U) != 0 ? error : 0);
            }
            for (const ReadPacket& packet : {one_area("un", counted), one_area("Bn", prefixed)}) {
                CAPTURE(error);
                CAPTURE(wrong);
                CHECK(packet.articles == articles);
                CHECK(has(packet.said, "recovered"));
                CHECK_FALSE(packet.problems.is_damaged());
            }
        }
    }
}

TEST_CASE("an article whose count is far out is reported and not handed out, and swallows no other") {
    for (const ReadPacket& packet : {one_area("un", rnews(first_article, 50) + rnews(second_article)),
                                     one_area("un", rnews(first_article, -4) + rnews(second_article)),
                                     one_area("bn", binary(first_article, 30) + binary(second_article))}) {
        CHECK(packet.articles == Texts{second_article});
        CHECK(packet.problems.is_damaged());
    }
}

TEST_CASE(
    "junk after an article is reported with its offset, and only a Lines header shows that the article is whole") {
    const std::string junk(40, '~'), counted = "Lines: 1\n" + first_article;
    for (const ReadPacket& packet : {one_area("un", rnews(counted) + junk + rnews(second_article)),
                                     one_area("bn", binary(counted) + junk + binary(second_article))}) {
        CHECK(packet.articles == Texts{counted, second_article});
        CHECK(packet.problems.is_damaged());
        CHECK(has(packet.said, "A.MSG, offset 9"));
    }
    CHECK(one_area("un", rnews(first_article) + junk + rnews(second_article)).articles == Texts{second_article});
}

TEST_CASE("an article that is cut off is not handed out") {
    for (const ReadPacket& packet : {one_area("un", rnews(first_article) + rnews(second_article, 20)),
                                     one_area("bn", binary(first_article) + binary(second_article, 20))}) {
        CHECK(packet.articles == Texts{first_article});
        CHECK(has(packet.said, "cut off"));
        CHECK(packet.problems.is_damaged());
    }
}

TEST_CASE("separators in a body leave the message one message") {
    const std::string article = "Subject: x\n\nFrom here\nNote: on\n>From there\n#! rnews 3\n\1\1\1\1\1\1\1\1\nend\n";
    CHECK(has(packed("mn", {article})[1].second, "\n>From here\nNote: on\n>>From there\n"));
    for (const char* letters : {"mn", "un", "bn"})
        CHECK(ReadPacket(packed(letters, {article})).articles == Texts{article});
    const ReadPacket mmdf(packed("Mn", {article}));
    REQUIRE(mmdf.articles.size() == 1);
    CHECK(has(mmdf.articles[0], "\n\1\1\1 \1\1\1 \1\1\nend\n"));
}

TEST_CASE("lower-case names and CRLF read like the clean packet") {
    const ReadPacket packet({{"areas", "a1\tnews group\tun\tAbout it\t1\r\nU2 other\tun\r\n\x1a"},
                             {"a1.msg", rnews(first_article)},
                             {"u2.msg", rnews(second_article)}});
    CHECK(packet.articles == Texts{first_article, second_article});
    CHECK(packet.areas[0].name == "news group");
    CHECK(packet.areas[1].name == "other");
    CHECK(packet.said == "");
}

TEST_CASE("an unknown message type is skipped and an unknown index type is done without") {
    const ReadPacket packet({{"AREAS", "A\tone\tqn\nB\ttwo\tuz\nC\tgone\tun\n"},
                             {"A.MSG", "x"},
                             {"B.MSG", rnews(first_article)},
                             {"D.MSG", rnews(first_article)}});
    CHECK(packet.articles == Texts{first_article});
    CHECK(has(packet.said, "AREAS, line 1: one has the unknown message type 'q'"));
    CHECK(has(packet.said, "unknown index type 'z'"));
    CHECK(has(packet.said, "lacks C.MSG"));
    CHECK(has(packet.said, "D.MSG: no line"));
}

TEST_CASE("the reply kind decides between mail and news") {
    const ReadPacket packet({{"REPLIES", "R1\tmail\tBn\nR2\tnews\tbn\nR3\tfax\tbn\n"},
                             {"R1.MSG", binary(first_article)},
                             {"R2.MSG", binary(second_article)}},
                            soup::Listing::replies);
    REQUIRE(packet.areas.size() == 2);
    CHECK(packet.areas[0].encoding.kind == soup::AreaKind::mail);
    CHECK(packet.areas[1].encoding.kind == soup::AreaKind::news);
    CHECK(has(packet.said, "'fax'"));
}

TEST_CASE("whole articles, first lines and bare summaries may share an area") {
    const ReadPacket packet(
        {{"AREAS", "A\tgeneral\tuC\n"},
         {"A.MSG", rnews(first_article) + rnews(second_article)},
         {"A.IDX", "12\tOne\tAnn\t\t77\t1\t\tXref: h a:1\n0\tBig\tCy\t\t0\t900\t41\n101\tTwo\tBob\t\t85\t1\t42\n"}});
    REQUIRE(packet.entries.size() == 3);
    CHECK_FALSE(packet.entries[0].is_summary);
    CHECK(packet.entries[1].selector == "41");
    CHECK(has(packet.articles[1], "Subject: Big\n"));
    CHECK(packet.entries[2].is_summary);
    CHECK(packet.entries[2].selector == "42");
}

TEST_CASE("areas that are written in turns come apart again") {
    const Scratch scratch;
    soup::PacketWriter writer(soup::Listing::areas, scratch.path());
    const auto one = writer.add_area({"one", *soup::Encoding::parse("ui")});
    const auto two = writer.add_area({"two", *soup::Encoding::parse("bc"), std::string(200, 'd')});
    writer.add(one, first_article);
    writer.add(two, long_article);
    writer.add(one, second_article);
    MemoryArchive archive;
    writer.write_to(archive);
    const ReadPacket packet(archive.members);
    CHECK(packet.articles == Texts{first_article, second_article, long_article});
    CHECK(packet.said == "");
    for (const std::string_view line : core::split(archive.members[0].second, '\n')) CHECK(line.size() < 126);
}

TEST_CASE("a message over the limit refuses the packet with the key's name") {
    const Members members{{"AREAS", "A\tgeneral\tun\n"}, {"A.MSG", rnews(long_article)}};
    CHECK_THROWS_WITH_AS(ReadPacket(members, soup::Listing::areas, {.message_bytes = 1000}),
                         doctest::Contains("limits.message_bytes"), core::BadInput);
}

TEST_CASE("LIST lines") {
    const auto line = soup::ListLine::parse("news.future\tucny\tWhat comes");
    CHECK(line == soup::ListLine{"news.future", *soup::Encoding::parse("uc"), true, "What comes"});
    CHECK(line->str() == "news.future\tucny\tWhat comes\n");
    CHECK_FALSE(soup::ListLine::parse("alt.test\tuc")->is_subscribed);
}

}  // namespace tests
