#include "hub/store/store.hpp"

#include <rapidcheck.h>

#include "hub/store/mail/message_record.hpp"
#include "tests/support/scratch.hpp"

namespace {

// Opens the store as a run of the program would, and lists the areas as TAG=NUMBER.
std::string numbers_with(tests::Scratch& scratch, const std::string& areas) {
    const hub::Config config =
        hub::load_config(scratch.write("qwkhub.yaml", "hub: {id: MYHUB}\nareas: [" + areas + "]\n"));
    const hub::Store store(config, hub::Access::write);
    std::string text;
    for (const hub::Area& area : store.roster.areas())
        text += fmt::format("{}={} ", area.tag, core::number(area.number()));
    return text;
}

core::Message message_with_everything() {
    return {.format = core::Format::fido,
            .kind = core::Kind::vote,
            .charset = core::Charset::cp866,
            .from = {"A", core::FidoAddress{21, 1, 2, 3, "x"}},
            .to = {"B", core::QwkRoute{{core::QwkId("UP")}}},
            .subject = "S",
            .written = {{1999, 12, 31, 23, 59, 58}, core::Zone(-210)},
            .body = "T",
            .line_end = '\xE3',
            .id = {"i", "f"},
            .parent = {"p", ""},
            .is_private = true,
            .has_tag_line = false,
            .is_rescanned = true,
            .fido_attributes = 0x1001,
            .route = {{core::QwkId("R1")}},
            .seen_by = {{1, 300}},
            .path = {{2, 5}},
            .controls = {{core::Format::fido, "Via", true}},
            .attachments = {{"n", "c"}}};
}

}  // namespace

TEST_CASE("conference numbers do not move when areas are added, removed or reordered") {
    tests::Scratch scratch;
    CHECK(numbers_with(scratch, "{tag: A}, {tag: B}, {tag: C, conference: 1}") == "A=2 B=3 C=1 ");
    CHECK(numbers_with(scratch, "{tag: D}, {tag: C}, {tag: B}") == "D=4 C=1 B=3 ");
    CHECK(numbers_with(scratch, "{tag: B}, {tag: A}") == "B=3 A=2 ");
}

TEST_CASE("a number that was assigned cannot be given to another area") {
    tests::Scratch scratch;
    numbers_with(scratch, "{tag: A}");
    CHECK_THROWS_WITH_AS(numbers_with(scratch, "{tag: A}, {tag: B, conference: 1}"),
                         doctest::Contains("1 was assigned to A"), core::UsageError);
    CHECK(numbers_with(scratch, "{tag: A, conference: 9}, {tag: B, conference: 1}") == "A=9 B=1 ");
}

TEST_CASE("a transaction that is not committed leaves nothing") {
    tests::Scratch scratch;
    const hub::Config config = hub::load_config(scratch.write("qwkhub.yaml", "hub: {id: MYHUB}\n"));
    hub::Store store(config, hub::Access::write);
    {
        const hub::Store::Transaction transaction(store);
        store.roster.create_area(core::AreaTag("NEW"));
        store.queue.add(hub::LinkKey{1}, {hub::MessageKey{1}});
        store.notes.set(hub::LinkKey{1}, "own", "on");
    }
    CHECK(store.roster.area(core::AreaTag("NEW")) == nullptr);
    CHECK(store.queue.sizes().empty());
    CHECK_FALSE(store.notes.get(hub::LinkKey{1}, "own"));
}

TEST_CASE("a record of version 1 is read, and one of version 2 has its version and envelope in front") {
    using namespace std::string_literals;
    const std::string record =
        "\2\2\6"
        "\1A\1\x15\1\2\3\1x"
        "\1B\2\1\2UP"
        "\1S"
        "\xCF\x0F\x0C\x1F\x17\x3B\x3A\xA4\x03"
        "\xE3\1"
        "\1i\1f\1p\0"
        "\1\0\1\x81\x20"
        "\1\2R1"
        "\1\1\xAC\2"
        "\1\2\5"
        "\1\2\1\3Via"
        "\1\1n\1c"
        "\1T"s;
    core::Message read;
    hub::Envelope envelope;
    CHECK(hub::decode_record(record, envelope, read));
    CHECK(read == message_with_everything());
    CHECK(envelope == hub::Envelope{core::Format::fido, 0, read.from, read.to, hub::Routing::as_queued, {}, true});

    const hub::Envelope sealed{
        core::Format::qwk, 21,    {"O", {}}, {"R", core::EmailAddress{"r@x"}}, hub::Routing::via_link,
        hub::LinkKey{9},   false, true};
    const std::string second = "\x42\1\x15\1O\0\1R\3\3r@x\1\x09\0\1\0"s + record;
    std::string written;
    hub::encode_record(sealed, message_with_everything(), written);
    CHECK(written == second);
    CHECK(hub::decode_record(second, envelope, read));
    CHECK((envelope == sealed && read == message_with_everything()));

    for (const std::string& whole : {record, second}) {
        for (std::size_t size = 0; size < whole.size(); ++size)
            CHECK_FALSE(hub::decode_record(whole.substr(0, size), envelope, read));
    }
    CHECK_FALSE(hub::decode_record('\x43' + second.substr(1), envelope, read));
}

TEST_CASE("a list of entries gives back what was added, in order") {
    CHECK(rc::check([](const std::vector<std::pair<std::uint32_t, bool>>& added) {
        hub::Entries entries;
        for (const auto& [key, is_rescan] : added) entries.add({hub::MessageKey{key}, is_rescan});
        std::vector<std::pair<std::uint32_t, bool>> read;
        for (const hub::Entry entry : entries)
            read.emplace_back(static_cast<std::uint32_t>(entry.message), entry.is_rescan);
        RC_ASSERT(read == added);
    }));
}

TEST_CASE("a print is found before its commit, after it, and not once it is undone") {
    tests::Scratch scratch;
    const hub::Config config = hub::load_config(scratch.write("qwkhub.yaml", "hub: {id: MYHUB}\n"));
    hub::Store store(config, hub::Access::write);
    const hub::AreaKey area{1};
    const hub::HistoryEntry entry{.area = area, .fido_id = hub::hash_of_id("1:2/3 4")};
    const auto found = [&] {
        std::string keys;
        for (const hub::HistoryEntry& each : store.history.find(entry.fido_id, area))
            keys += std::to_string(raw(each.message));
        return keys;
    };
    {
        hub::Store::Transaction transaction(store);
        for (int i = 0; i < 2; ++i) store.history.add(entry);
        CHECK(found() == "21");
        CHECK(store.history.find(entry.fido_id, hub::AreaKey{2}).empty());
        transaction.commit();
    }
    CHECK(found() == "21");
    {
        const hub::Store::Transaction undone(store);
        store.history.add(entry);
        CHECK(store.history.with_id({"", "1:2/3 4"}).size() == 3);
        store.history.add(entry);
    }
    hub::Store::Transaction transaction(store);
    store.history.add({.area = area});
    store.history.add({.area = area});
    CHECK(found() == "21");
}
