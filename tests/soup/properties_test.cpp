#include <rapidcheck.h>

#include "core/mail/fingerprint.hpp"
#include "tests/soup/support.hpp"

namespace tests {
namespace {

// Text made of the pieces that headers and message files give a meaning to.
std::string awkward_text(bool with_line_ends) {
    std::vector<std::string> pieces{"a",  "Bc",    " ",          "  ",
                                    "é",  "Ж",     "あ",         "\"",
                                    "\\", "(",     ")",          "<",
                                    ">",  "@",     ",",          ":",
                                    ".",  "_",     "=",          "=?utf-8?q?x?=",
                                    "?=", "From ", "#! rnews 1", std::string(90, 'w')};
    if (with_line_ends) pieces.insert(pieces.end(), {"\n", "\n", "\n\n", "\t", "--", std::string(1000, 'l')});
    std::string text;
    for (const std::string& piece :
         *rc::gen::resize(12, rc::gen::container<std::vector<std::string>>(rc::gen::elementOf(pieces)))) {
        text += piece;
    }
    return text;
}

}  // namespace

TEST_CASE("property: a message is the same after its trip as an article") {
    CHECK(rc::check([] {
        core::Message message;
        message.from.name = core::trim(awkward_text(false));
        message.to.name = core::trim(awkward_text(false));
        message.subject = core::trim(awkward_text(false));
        message.body = awkward_text(true) + '\n';
        message.written = {core::Clock::utc(core::from_unix(*rc::gen::inRange(0, 2'000'000'000))),
                           core::Zone(*rc::gen::inRange(-720, 840))};
        message.is_private = *rc::gen::arbitrary<bool>();
        const ReadArticle back(written(message, message.is_private ? "" : "general"),
                               message.is_private ? soup::AreaKind::mail : soup::AreaKind::news);
        RC_ASSERT(back.message.utf8(back.message.from.name) == message.from.name);
        RC_ASSERT(back.message.utf8(back.message.subject) == message.subject);
        RC_ASSERT(back.text == message.body);
        RC_ASSERT(back.message.written == message.written);
        RC_ASSERT(core::fingerprint(back.message).whole.matches(core::fingerprint(message).whole));
    }));
}

TEST_CASE("property: any name comes back from its address alone") {
    CHECK(rc::check([] {
        const soup::AddressBook book("hub.example");
        const core::Party party{
            std::string(core::cut(awkward_text(false), 120, core::Charset::utf8)),
            core::FidoAddress{21, *rc::gen::arbitrary<std::uint16_t>(), 0, *rc::gen::arbitrary<std::uint16_t>()}};
        const std::string address = book.mailbox_of(party).address;
        RC_ASSERT(soup::is_plain_address(address));
        RC_ASSERT(book.party_of({"", address}) == party);
    }));
}

TEST_CASE("property: articles survive every message type and index type") {
    const Scratch scratch;
    CHECK(rc::check([&] {
        const std::string letters{*rc::gen::elementOf(std::string("umMbB")), *rc::gen::elementOf(std::string("ncCi"))};
        std::vector<std::string> articles(*rc::gen::inRange<std::size_t>(0, 5));
        soup::PacketWriter writer(soup::Listing::areas, scratch.path());
        const auto slot = writer.add_area({"general", *soup::Encoding::parse(letters)});
        for (std::string& article : articles) {
            article = "Subject: " + awkward_text(false) + "\n\n" + awkward_text(true) + '\n';
            writer.add(slot, article);
        }
        MemoryArchive archive;
        writer.write_to(archive);
        const ReadPacket packet(archive.members);
        RC_ASSERT(packet.articles == articles);
        RC_ASSERT(packet.said.empty());
    }));
}

}  // namespace tests
