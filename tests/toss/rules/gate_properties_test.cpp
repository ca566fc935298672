// A post is written and read again by the real codecs, through any chain of links.
#include <rapidcheck.h>
#include <boost/algorithm/string/replace.hpp>

#include "core/mail/fingerprint.hpp"
#include "core/mail/similarity.hpp"
#include "core/os/scratch.hpp"
#include "fido/packet_reader.hpp"
#include "fido/packet_writer.hpp"
#include "soup/article/article_reader.hpp"
#include "soup/article/article_writer.hpp"
#include "tests/qwk/packets.hpp"

namespace tests {
namespace {

core::Message through_qwk(const core::Message& message, qwk::Dialect dialect) {
    dialect.style.tag_line = "A QWK hub";
    const Reading reading = read(contents_of(written(qwk::prepare(message, dialect.style), dialect)));
    RC_ASSERT(reading.entries.size() == 1U);
    return reading.message();
}

core::Message through_fido(const core::Message& message, std::optional<core::Charset> charset) {
    const core::FidoAddress own{21, 1, 100, 0, {}};
    fido::Encoded encoded;
    fido::encode_echomail(message, core::AreaTag("GENERAL"), fido::extend_trail(message.seen_by, message.path, own, {}),
                          false, {own, "A Fido hub", charset}, encoded);
    core::Buffer packet(core::temporary_folder());
    fido::PacketWriter writer(packet, {.from = own, .to = {21, 1, 1, 0, {}}});
    writer.add(encoded);
    writer.finish();

    const core::Limits limits;
    core::Problems problems;
    fido::PacketReader reader(packet.take(), "test.pkt", limits, problems);
    fido::Decoded decoded;
    RC_ASSERT(reader.next(decoded));
    return decoded.message;
}

core::Message through_soup(const core::Message& message, std::optional<core::Charset> charset) {
    const soup::AddressBook addresses("hub.example");
    const core::Limits limits;
    core::Problems problems;
    return soup::read_article(soup::write_article(message, "general", {addresses, charset}),
                              {soup::AreaKind::news, soup::Source::provider, "A.MSG", limits, problems})
        .message;
}

struct Gate {
    std::string_view name;
    bool carries_ids;
    core::Message (*pass)(const core::Message&);
};

constexpr std::array<Gate, 8> gates{{
    {"classic", false, [](const core::Message& each) { return through_qwk(each, qwk::Dialect::classic()); }},
    {"mystic", false, [](const core::Message& each) { return through_qwk(each, qwk::Dialect::mystic()); }},
    {"synchronet", true, [](const core::Message& each) { return through_qwk(each, qwk::Dialect::synchronet()); }},
    {"Fido", true, [](const core::Message& each) { return through_fido(each, {}); }},
    {"Fido in CP866", true, [](const core::Message& each) { return through_fido(each, core::Charset::cp866); }},
    {"Fido in UTF-8", true, [](const core::Message& each) { return through_fido(each, core::Charset::utf8); }},
    {"SOUP", true, [](const core::Message& each) { return through_soup(each, {}); }},
    {"SOUP in Latin-1", true, [](const core::Message& each) { return through_soup(each, core::Charset::latin1); }},
}};

std::string joined(const std::vector<std::string>& pieces) {
    std::string text;
    for (const std::string& piece :
         *rc::gen::scale(0.2, rc::gen::container<std::vector<std::string>>(rc::gen::elementOf(pieces))))
        text += piece;
    return text;
}

core::Message any_post() {
    const std::vector<std::string> words{" ",  "Word", "word", "é",    "Ж", "さ", "π", "?",
                                         "\"", ",",    "(",    "Re: ", "_", ".",  "’"};
    core::Message message = local_post("Text" + joined({"\n",         "\n",
                                                        "\n",         " ",
                                                        "\t",         "word",
                                                        "é",          "Ж",
                                                        "さ",         "π",
                                                        "░",          "’",
                                                        "…",          "ß",
                                                        "e\u0301",    "\uFFED",
                                                        "> ",         "From ",
                                                        "From: Ann",  "@VIA: X",
                                                        "AREA:X",     "SEEN-BY: 1/1",
                                                        "---",        "-- ",
                                                        "...",        " * Origin: Far (1:2/3)",
                                                        "\x1B[1;33m", "=?",
                                                        "=20",        std::string(90, 'x')}) +
                                       '\n');
    message.from.name = core::trim("A" + joined(words));
    // A name that one link cuts in UTF-8 and another respells leaves the fingerprints too little in common.
    if (message.from.name.size() > 35) {
        for (const char* letter : {"é", "’"}) boost::algorithm::replace_all(message.from.name, letter, "Ж");
    }
    message.to.name = core::trim("T" + joined(words));
    message.subject = core::trim("S" + joined(words));
    message.written.clock =
        core::Clock::utc(core::from_unix(*rc::gen::resize(100, rc::gen::inRange(400'000'000, 2'100'000'000))));
    message.written.zone = core::Zone{15 * *rc::gen::resize(100, rc::gen::inRange(-48, 53))};
    message.id = *rc::gen::arbitrary<bool>() ? core::Ids{"<1.2@far.example>", {}} : core::Ids{{}, "21:3/4 0badcafe"};
    return message;
}

std::vector<Gate> any_chain() {
    std::vector<Gate> chain(*rc::gen::resize(100, rc::gen::inRange<std::size_t>(1, 5)));
    for (Gate& gate : chain) gate = gates.at(*rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, gates.size())));
    return chain;
}

// As the hub at the far end takes it in.
core::Message across(const Gate& gate, const core::Message& message) {
    core::Message arrived = gate.pass(message);
    arrived.id.to_native();
    RC_LOG() << gate.name << ": " << arrived.utf8(arrived.from.name) << " | " << arrived.utf8(arrived.to.name) << " | "
             << arrived.utf8(arrived.subject) << " | " << core::plain_text(arrived) << '\n';
    return arrived;
}

// The fingerprint must find it, and the comparison confirm it.
bool is_copy(const core::Message& a, const core::Message& b) {
    const auto in_ascii = [](const core::Message& each) {
        const core::Fingerprint own = core::fingerprint(each);
        return core::fingerprint_in_ascii(each, own).value_or(own).whole.loose_hash;
    };
    return (core::fingerprint(a).whole.matches(core::fingerprint(b).whole) || in_ascii(a) == in_ascii(b)) &&
           core::compare(a, b, core::CopyPaths::two_links) == core::Similarity::copy;
}

// Two forms of one part of a post, and the gates that do not carry that part.
struct Edit {
    std::string_view name;
    void (*make)(core::Message& post, bool is_second);
    std::vector<std::string_view> lost_by;
};

void insert_line(core::Message& post, const std::string& line) {
    post.body.insert(post.body.find('\n') + 1, line + '\n');
}

std::vector<Edit> edits() {
    return {
        {"addressee", [](core::Message& post, bool is) { post.to.name.insert(0, is ? "Cy " : "Bo "); }},
        {"author", [](core::Message& post, bool is) { post.from.name.insert(0, is ? "Cy " : "Bo "); }},
        {"case of the subject", [](core::Message& post, bool is) { post.subject.insert(0, is ? "a" : "A"); }},
        {"rest of the subject",
         [](core::Message& post, bool is) { post.subject = std::string(40, 's') + (is ? '1' : '2'); },
         {"classic"}},
        {"seconds",
         [](core::Message& post, bool is) { post.written.clock.second = is ? 7 : 8; },
         {"classic", "mystic"}},
        {"letter", [](core::Message& post, bool is) { insert_line(post, is ? "yes" : "Yes"); }},
        {"letter beyond ASCII",
         [](core::Message& post, bool is) { insert_line(post, is ? "é" : "ü"); },
         {"Fido in CP866"}},
        {"spacing", [](core::Message& post, bool is) { insert_line(post, is ? "1 23" : "12 3"); }},
        {"ANSI",
         [](core::Message& post, bool is) { insert_line(post, is ? "\x1B[41m  \x1B[0m" : "\x1B[44m  \x1B[0m"); }},
        {"last line",
         [](core::Message& post, bool is) { post.body += is ? "Sum\n--- Ann 100\n" : "Sum\n--- Bob 250\n"; }},
        {"listed file",
         [](core::Message& post, bool is) { post.body += is ? "New\n * ONE.ZIP * 12K\n" : "New\n * TWO.ZIP * 99K\n"; }},
    };
}

}  // namespace

TEST_CASE("a post is known again after any chain of gates") {
    CHECK(rc::check([] {
        const core::Message post = any_post();
        core::Message message = post;
        for (const Gate& gate : any_chain()) {
            message = across(gate, message);
            RC_ASSERT(is_copy(post, message));
        }
    }));
}

TEST_CASE("copies of a post that took different ways are known as one") {
    CHECK(rc::check([] {
        const core::Message post = any_post();
        core::Message one = post, other = post;
        for (const Gate& gate : any_chain()) one = across(gate, one);
        for (const Gate& gate : any_chain()) other = across(gate, other);
        RC_ASSERT(is_copy(one, other));
    }));
}

TEST_CASE("copies that each lost a different letter are known as one") {
    const core::Message post = local_post("é Ж\n");
    CHECK(is_copy(through_qwk(post, qwk::Dialect::classic()), through_fido(post, core::Charset::cp866)));
}

TEST_CASE("any single edit of what both forms carry makes a new message") {
    for (const Edit& edit : edits()) {
        CHECK(rc::check(std::string(edit.name), [&] {
            std::array<core::Message, 2> posts;
            posts.fill(any_post());
            for (core::Message& post : posts) {
                edit.make(post, &post == &posts[1]);
                for (const Gate& gate : any_chain()) {
                    if (std::ranges::find(edit.lost_by, gate.name) == edit.lost_by.end()) post = across(gate, post);
                }
            }
            RC_ASSERT(core::compare(posts[0], posts[1], core::CopyPaths::two_links) != core::Similarity::copy);
        }));
    }
}

TEST_CASE("a post keeps its ID and its zone through gates that carry them") {
    CHECK(rc::check([] {
        const core::Message post = any_post();
        core::Message message = post;
        for (const Gate& gate : any_chain()) {
            if (gate.carries_ids) message = across(gate, message);
        }
        RC_ASSERT(message.id.as_internet() == post.id.as_internet());
        RC_ASSERT(message.id.as_fido() == post.id.as_fido());
        RC_ASSERT(message.written.zone == post.written.zone);
    }));
}

}  // namespace tests
