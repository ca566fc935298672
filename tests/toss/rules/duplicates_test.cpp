// The part of the duplicate rule that needs the history: IDs, origins, doubt and expiry.
#include "tests/support/scratch.hpp"
#include "toss/import/intake.hpp"
#include "toss/writer.hpp"

namespace {

using toss::Verdict;

class HubWithHistory {
public:
    // Each message is a packet of its own.
    Verdict take(const char* link, core::Message message, bool is_retry = false) {
        hub::Store::Transaction transaction(hub_.store);
        const Verdict verdict = toss::Intake(hub_, report_, hub::PacketKey::none, is_retry)
                                    .post(&hub_.roster.need_link(link), hub_.roster.need_area("A"), std::move(message));
        transaction.commit();
        return verdict;
    }

    void expire_first() {
        const std::array keys{hub::MessageKey{1}};
        hub_.store.expiry.delete_messages(keys);
    }

private:
    tests::Scratch scratch_;
    toss::Writer writer_{
        hub::load_config(scratch_.write("qwkhub.yaml",
                                        "hub: {id: MYHUB, addresses: [21:1/100]}\nareas: [{tag: A}]\nlinks:\n"
                                        "- {name: one, type: fido, address: 21:1/1, areas: [A]}\n"
                                        "- {name: two, type: fido, address: 21:1/2, areas: [A]}\n"))};
    toss::Lock lock_ = writer_.lock();
    toss::Hub& hub_ = writer_.hub();
    toss::Report report_;
};

core::Message echo(std::string msgid, std::string body = "Words.\r", std::string subject = "Hello") {
    return {.format = core::Format::fido,
            .charset = core::Charset::cp437,
            .from = {"Ann", core::FidoAddress{21, 3, 4}},
            .to = {"All"},
            .subject = std::move(subject),
            .written = {{2026, 3, 14, 15, 9, 27}},
            .body = std::move(body),
            .line_end = '\r',
            .id = {"", std::move(msgid)}};
}

}  // namespace

TEST_CASE_FIXTURE(HubWithHistory, "one ID and heading by another link is a copy, but one link may reuse an ID") {
    CHECK(take("one", echo("1")) == Verdict::admitted);
    CHECK(take("two", echo("1", "Wor")) == Verdict::duplicate);
    CHECK(take("one", echo("1", "Other words.\r")) == Verdict::admitted);
    CHECK(take("two", echo("1", "Words.\r", "Another subject")) == Verdict::admitted);
}

TEST_CASE_FIXTURE(HubWithHistory, "seconds that a message base has rounded do not hide a known ID") {
    core::Message rounded = echo("1");
    rounded.written.clock.second = 26;
    CHECK(take("one", echo("1")) == Verdict::admitted);
    CHECK(take("two", rounded) == Verdict::duplicate);
}

TEST_CASE_FIXTURE(HubWithHistory, "different IDs are two messages, and a lost ID is a copy") {
    CHECK(take("one", echo("1")) == Verdict::admitted);
    CHECK(take("two", echo("2")) == Verdict::admitted);
    CHECK(take("two", echo("")) == Verdict::duplicate);
}

TEST_CASE_FIXTURE(HubWithHistory, "different origins are never doubtful, however many there are") {
    for (int node = 1; node < 8; ++node) {
        CHECK(take(node % 2 == 0 ? "one" : "two",
                   echo("", fmt::format("Test\r--- Tosser\r * Origin: BBS (21:3/{})\r", node))) == Verdict::admitted);
    }
}

TEST_CASE_FIXTURE(HubWithHistory, "a ring that adds a space each time is stopped at the third doubt") {
    CHECK(take("one", echo("", "A b\r")) == Verdict::admitted);
    CHECK(take("two", echo("", "A  b\r")) == Verdict::admitted);
    CHECK(take("two", echo("", "A   b\r")) == Verdict::admitted);
    CHECK(take("two", echo("", "A    b\r")) == Verdict::held);
    CHECK(take("two", echo("", "A    b\r"), true) == Verdict::admitted);
}

TEST_CASE_FIXTURE(HubWithHistory, "so is a ring that keeps the ID and changes the subject") {
    CHECK(take("one", echo("1")) == Verdict::admitted);
    CHECK(take("two", echo("1", "Words.\r", "Re: Hello")) == Verdict::admitted);
    CHECK(take("two", echo("1", "Words.\r", "Re: Re: Hello")) == Verdict::admitted);
    CHECK(take("two", echo("1", "Words.\r", "Re: Re: Re: Hello")) == Verdict::held);
}

TEST_CASE_FIXTURE(HubWithHistory, "a last line that has lost its letters is not taken for a tag line") {
    for (const bool is_whole_first : {true, false}) {
        const char* subject = is_whole_first ? "First" : "Second";
        core::Message whole = echo("", "Hi\rЯ не знаю, а ты\r", subject);
        whole.charset = core::Charset::utf8;
        const core::Message lost = echo("", "Hi\r? ?? ????, ? ??\r", subject);
        CHECK(take("one", is_whole_first ? whole : lost) == Verdict::admitted);
        CHECK(take("two", is_whole_first ? lost : whole) == Verdict::duplicate);
    }
}

TEST_CASE_FIXTURE(HubWithHistory, "once the first has expired its fingerprint and its bytes still tell") {
    core::Message to_cy = echo("");
    to_cy.to.name = "Cy";
    CHECK(take("one", echo("")) == Verdict::admitted);
    expire_first();
    CHECK(take("one", echo("")) == Verdict::duplicate);
    CHECK(take("two", echo("", "Words.\r--- Tosser 1.0\r")) == Verdict::duplicate);
    CHECK(take("one", to_cy) == Verdict::admitted);
}
