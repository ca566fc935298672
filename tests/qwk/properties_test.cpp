#include <rapidcheck.h>

#include "core/mail/fingerprint.hpp"
#include "tests/qwk/packets.hpp"

namespace tests {
namespace {

// Pieces that mean something to some QWK program.
std::string awkward_text() {
    const std::vector<std::string> pieces{"\n",       "\n",
                                          " ",        "word",
                                          "@VIA: XX", "@TZ: 103c",
                                          "@Bob",     "From: Ann",
                                          "To: All",  "Subject: Hello",
                                          "π",        "é",
                                          "さ",       "\x01",
                                          "\r",       std::string(1, '\0'),
                                          "[80]",     std::string(120, 'x')};
    std::string text;
    for (const std::string& piece : *rc::gen::container<std::vector<std::string>>(rc::gen::elementOf(pieces)))
        text += piece;
    return text;
}

TEST_CASE("a post is known again after any dialect, and its text forges nothing") {
    CHECK(rc::check([] {
        core::Message message = local_post(awkward_text());
        message.subject = "S" + core::one_line(awkward_text());
        for (qwk::Dialect dialect : {qwk::Dialect::classic(), qwk::Dialect::synchronet(), qwk::Dialect::mystic()}) {
            dialect.style.tag_line = "My Hub";
            const Reading reading = read(contents_of(written(qwk::prepare(message, dialect.style), dialect)));
            RC_ASSERT(reading.problems.list().empty());
            RC_ASSERT(reading.entries.size() == 1U);
            RC_ASSERT(reading.message().route.hops.empty());
            RC_ASSERT(!reading.message().written.zone);
            RC_ASSERT(core::fingerprint(reading.message()).whole.matches(core::fingerprint(message).whole));
        }
    }));
}

TEST_CASE("damage to one message never costs the messages around it") {
    CHECK(rc::check([] {
        std::string middle = Post{.text = std::string(300, 'x') + '\xE3'}.bytes();
        const auto at = *rc::gen::inRange<std::size_t>(0, middle.size());
        middle[at] = *rc::gen::arbitrary<char>();
        // A count that leads exactly to a later header cannot be told from a true one.
        RC_PRE(core::trim(std::string_view(middle).substr(116, 6)) != "6");
        const Reading reading = read_rep(Post{.subject = "a"}.bytes() + middle + Post{.subject = "c"}.bytes());
        RC_ASSERT(reading.entries.front().message.subject == "a");
        RC_ASSERT(reading.entries.back().message.subject == "c");
    }));
}

TEST_CASE("net-status blocks hold any set of conferences") {
    CHECK(rc::check([](const std::vector<std::uint16_t>& numbers) {
        std::vector<core::Conference> conferences;
        for (const std::uint16_t number : numbers) conferences.push_back(core::Conference{number});
        const qwk::NetStatus status(conferences);
        RC_ASSERT(qwk::NetStatus::from_blocks(status.blocks()).conferences() == status.conferences());
    }));
}

}  // namespace
}  // namespace tests
