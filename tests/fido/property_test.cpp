#include <rapidcheck.h>

#include "core/mail/fingerprint.hpp"
#include "fido/encode.hpp"
#include "tests/fido/wire.hpp"

namespace tests {
namespace {

// Text made of the pieces that a Fido reader gives a meaning to.
std::string tricky_text() {
    const auto piece =
        rc::gen::element<std::string>("\n", "\n", "\r", "\x01", "AREA:X", "SEEN-BY: 1/1", "PATH: 1/1", "---",
                                      " * Origin: x (1:2/3)", " ", "word", "\x8D", std::string(1, '\0'));
    std::string text;
    for (const std::string& part : *rc::gen::container<std::vector<std::string>>(piece)) text += part;
    return text;
}

}  // namespace

TEST_CASE("any list of nodes comes back from its lines, none wider than 79") {
    CHECK(rc::check([](const std::vector<std::uint16_t>& nodes) {
        std::vector<core::NetNode> list, read;
        for (const std::uint16_t node : nodes) list.push_back({static_cast<std::uint16_t>(node % 3 * 30000), node});
        std::string text;
        fido::append_net_nodes(text, "SEEN-BY:", list);
        for (std::string_view rest = text; !rest.empty();) {
            const std::string_view line = core::take_until(rest, '\r');
            RC_ASSERT(line.size() <= 79U);
            std::vector<core::NetNode> alone;
            fido::parse_net_nodes(line.substr(8), alone);
            read.insert(read.end(), alone.begin(), alone.end());
        }
        RC_ASSERT(read == list);
    }));
}

TEST_CASE("no gated text becomes control data") {
    CHECK(rc::check([] {
        core::Message message;
        message.charset = core::Charset::cp437;
        message.body = tricky_text();
        fido::Encoded encoded;
        fido::encode_echomail(message, core::AreaTag("A"), {}, false, {address("1:1/1"), "Hub"}, encoded);
        const auto strings = core::split(encoded.strings, '\0');
        const fido::Decoded decoded = decoded_text(std::string(strings.at(4)));
        RC_ASSERT(encoded.strings.ends_with(decoded.message.body + '\0'));
        RC_ASSERT(decoded.message.controls.size() == 3U);
        RC_ASSERT(decoded.message.seen_by.empty());
    }));
}

TEST_CASE("whatever text arrives, the next hop reads the same message") {
    CHECK(rc::check([] {
        std::string text = "AREA:A\r" + tricky_text() + '\r';
        std::erase(text, '\0');
        const core::Message first = decoded_text(text).message;
        fido::Encoded encoded;
        fido::encode_echomail(first, core::AreaTag("A"), {first.seen_by, first.path}, false, {}, encoded);
        const core::Message second = decoded_text(std::string(core::split(encoded.strings, '\0').at(4))).message;
        RC_ASSERT(second.body == first.body);
        RC_ASSERT(second.seen_by == first.seen_by);
        RC_ASSERT(core::fingerprint(second).whole.matches(core::fingerprint(first).whole));
    }));
}

}  // namespace tests
