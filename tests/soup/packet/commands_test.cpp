#include "tests/soup/support.hpp"

namespace tests {
namespace {

soup::Commands commands_in(const std::string& text) {
    core::Problems problems;
    return soup::read_commands(contents_of({{"commands", text}}), {}, problems);
}

}  // namespace

TEST_CASE("every command is read and written") {
    const std::string text =
        "version 1.2\ndate 25 Jul 1993 12:34:38 +1000\nhostname frob.example\nsoftware Fubar 1.3\n"
        "supported subscribe list\nsubscribe a b\nunsubscribe c\ncatchup\ncatchup d\nlist always\nsendme\ta "
        "b\t1\t<2@x>\n"
        "mail n\ndeletemail y\nmailindex C\nnewsindex c\nget dir/a.txt b.txt\nput 001.FIL c.txt\n";
    const soup::Commands commands = commands_in(text);
    CHECK(commands.date == core::LocalTime{{1993, 7, 25, 12, 34, 38}, core::Zone(600)});
    CHECK(commands.subscriptions == std::vector<soup::Subscription>{{"a b", true}, {"c", false}});
    CHECK(commands.send_me == std::vector<soup::SendMe>{{"a b", {"1", "<2@x>"}}});
    CHECK(commands.mail_index == soup::IndexType::short_overview);
    CHECK(commands.puts == std::vector<soup::Put>{{"001.FIL", "c.txt"}});
    CHECK(commands.str() == text);
}

TEST_CASE("the last command on an item wins, in any case, and unknown ones are ignored") {
    CHECK(commands_in("SUBSCRIBE a\tlater\r\nfrobnicate\r\nmail y\r\nlist never\r\nUnsubscribe A\r\nMAIL N\r\nlist\r\n")
              .str() == "unsubscribe A\nlist\nmail n\n");
}

TEST_CASE("get names its copy after the file") {
    CHECK(commands_in("get a/b/c.txt").gets == std::vector<soup::Get>{{"a/b/c.txt", "c.txt"}});
}

TEST_CASE("a wrong argument is named with its line and changes nothing") {
    const soup::Commands commands = commands_in("newsindex c\n\nnewsindex x\n");
    CHECK(commands.news_index == soup::IndexType::overview);
    CHECK(commands.mistakes == std::vector<std::string>{"commands, line 3: newsindex takes one of n, c, C and i"});
}

TEST_CASE("a long sendme is split into lines of at most 500 characters") {
    soup::Commands commands;
    commands.send_me.push_back({"general", std::vector<std::string>(200, "123456")});
    const std::string text = commands.str();
    for (const std::string_view line : core::split(text, '\n')) CHECK(line.size() <= 500);
    std::size_t count = 0;
    for (const soup::SendMe& request : commands_in(text).send_me) count += request.selectors.size();
    CHECK(count == 200);
}

}  // namespace tests
