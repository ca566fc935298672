#include "hub/config/config.hpp"

#include "core/error.hpp"
#include "tests/support/scratch.hpp"

namespace {

hub::Config config_from(tests::Scratch& scratch, const std::string& text) {
    return hub::load_config(scratch.write("qwkhub.yaml", text));
}

std::string config_error(const std::string& text) {
    tests::Scratch scratch;
    try {
        config_from(scratch, text);
    } catch (const core::UsageError& error) {
        const std::string whole = error.what();
        return whole.substr(whole.find("qwkhub.yaml"));
    }
    return "no error";
}

}  // namespace

TEST_CASE("a misspelt key is named with its line and the key meant") {
    CHECK(config_error("hub:\n  id: MYHUB\n  sysopp: Sam\n") ==
          "qwkhub.yaml:3: hub: unknown key \"sysopp\"; did you mean \"sysop\"?");
    CHECK(config_error("hub: {id: MYHUB}\nlinks:\n  - name: ALPHA\n    type: qwk-node\n    dialet: classic\n") ==
          "qwkhub.yaml:5: links: unknown key \"dialet\"; did you mean \"dialect\"?");
}

TEST_CASE("a wrong value is named with its line and key") {
    CHECK(config_error("hub: {id: MYHUB}\nareas:\n  - {tag: A, conference: 70000}\n") ==
          "qwkhub.yaml:3: areas.conference: \"70000\" is not a whole number from 0 to 65535");
    CHECK(config_error("hub: {id: 1HUB}\n").starts_with("qwkhub.yaml:1: hub.id: \"1HUB\" is invalid"));
    CHECK(
        config_error("hub: {id: MYHUB}\nlinks: [{name: A1, type: qwk-nod}]\n").ends_with("did you mean \"qwk-node\"?"));
    CHECK(config_error("hub:\n  id:\nareas: []\n") == "qwkhub.yaml:2: hub.id: a value is missing");
    CHECK(config_error("") == "qwkhub.yaml:1: the key \"hub\" is missing");
}

TEST_CASE("what is declared twice is named with both places") {
    CHECK(config_error("hub: {id: MYHUB}\nareas:\n  - {tag: chat}\n  - {tag: CHAT}\n")
              .starts_with("qwkhub.yaml:4: the tag CHAT is already used at "));
    CHECK(config_error("hub: {id: MYHUB}\nhub: {id: OTHER}\n") ==
          "qwkhub.yaml:2: the key \"hub\" is already on line 1");
}

TEST_CASE("a bare star is explained") {
    CHECK(config_error("hub: {id: MYHUB}\nlinks:\n  - {name: A1, areas: [*]}\n")
              .ends_with("put a pattern that begins with * in quotes"));
}

TEST_CASE("tags and passwords that look like other things stay text") {
    tests::Scratch scratch;
    const hub::Config config = config_from(scratch, R"(hub: {id: NO, addresses: [21:1/100]}
areas: [{tag: NO}, {tag: 007}, {tag: 1E3}, {tag: NULL}]
links: [{name: up, type: fido, address: 21:1/1, packet_password: 00123}]
)");
    std::string tags;
    for (const hub::Area& area : config.areas) tags += area.tag.str() + ' ';
    CHECK(tags == "NO 007 1E3 NULL ");
    CHECK(config.links.at(0).fido().packet_password == "00123");
}

TEST_CASE("the .d folders add to the main file, and paths are relative to it") {
    tests::Scratch scratch;
    scratch.write("areas.d/one.yaml", "tag: ONE\n");
    scratch.write("areas.d/two.yaml", "areas:\n  - {tag: TWO}\n");
    scratch.write("areas.d/three.yaml~", "tag: THREE\n");
    scratch.write("links.d/jane.yaml", "- {name: jane, type: qwk-reader, user: Jane Doe, max_bytes: 2M}\n");
    const hub::Config config = config_from(scratch, "HUB: {ID: myhub}\npaths: {spool: mail/spools/}\n");
    CHECK(config.areas.size() == 2);
    CHECK(config.links.at(0).max_bytes == 2'097'152);
    CHECK(config.paths.in(config.links.at(0)) == config.paths.config.parent_path() / "mail/spools/jane/in");
}

TEST_CASE("a route pattern covers everything below it") {
    const auto covers = [](const char* pattern, const char* address) {
        return hub::RoutePattern::parse(pattern).value().matches(core::FidoAddress::parse(address).value());
    };
    CHECK(covers("*", "2:5/7"));
    CHECK(covers("21:*", "21:4/1.2"));
    CHECK(covers("21:1/100", "21:1/100.2"));
    CHECK_FALSE(covers("21:1/*", "21:2/1"));
    CHECK_FALSE(hub::RoutePattern::parse("21:*/5"));
}
