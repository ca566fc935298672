#include "hub/store.hpp"

#include <rapidcheck.h>

#include "hub/message_record.hpp"
#include "tests/support/scratch.hpp"

namespace {

// Opens the store as a run of the program would, and lists the areas as TAG=NUMBER.
std::string numbers_with(tests::Scratch& scratch, const std::string& areas) {
    const hub::Config config =
        hub::load_config(scratch.write("qwkhub.yaml", "hub: {id: MYHUB}\nareas: [" + areas + "]\n"));
    const hub::Store store(config);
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
    hub::Store store(config);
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

TEST_CASE("a stored message has the bytes of format version 1") {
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
    std::string written;
    hub::encode_message(message_with_everything(), written);
    CHECK(written == record);
    core::Message read;
    CHECK(hub::decode_message(record, read));
    CHECK(read == message_with_everything());
    for (std::size_t size = 0; size < record.size(); ++size)
        CHECK_FALSE(hub::decode_message(record.substr(0, size), read));
}

TEST_CASE("a list of entries gives back what was added, in order") {
    CHECK(rc::check([](const std::vector<std::pair<std::uint32_t, bool>>& added) {
        hub::Entries entries;
        for (const auto& [key, is_rescan] : added) entries.add({hub::MessageKey{key}, is_rescan});
        std::vector<std::pair<std::uint32_t, bool>> read;
        for (auto reader = entries.read(); const auto entry = reader.next();)
            read.emplace_back(static_cast<std::uint32_t>(entry->message), entry->is_rescan);
        RC_ASSERT(read == added);
    }));
}

TEST_CASE("a print is found before its commit, after it, and not once it is undone") {
    tests::Scratch scratch;
    const hub::Config config = hub::load_config(scratch.write("qwkhub.yaml", "hub: {id: MYHUB}\n"));
    hub::Store store(config);
    const hub::AreaKey area{1};
    const hub::Print print{.area = area, .fido_id = hub::hash_of_id("1:2/3 4")};
    const auto found = [&] {
        std::string keys;
        for (const hub::Print& each : store.prints.find(print.fido_id, area)) keys += std::to_string(raw(each.message));
        return keys;
    };
    {
        hub::Store::Transaction transaction(store);
        for (int i = 0; i < 2; ++i) store.prints.add(print, core::now());
        CHECK(found() == "21");
        CHECK(store.prints.find(print.fido_id, hub::AreaKey{2}).empty());
        transaction.commit();
    }
    CHECK(found() == "21");
    {
        const hub::Store::Transaction undone(store);
        store.prints.add(print, core::now());
        CHECK(store.prints.with_id({"", "1:2/3 4"}).size() == 3);
        store.prints.add(print, core::now());
    }
    hub::Store::Transaction transaction(store);
    store.prints.add({.area = area}, core::now());
    store.prints.add({.area = area}, core::now());
    CHECK(found() == "21");
}
