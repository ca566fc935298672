#include "core/mail/address.hpp"

#include <doctest/doctest.h>

#include "core/mail/ids.hpp"

TEST_CASE("a Fido address is read in three to five dimensions") {
    CHECK(core::FidoAddress::parse("21:1/0")->str() == "21:1/0");
    CHECK(core::FidoAddress::parse("21:1/100.5@FsxNet")->str_with_domain() == "21:1/100.5@fsxnet");
    for (const char* wrong : {"", "1/100", "21:1", "21:1/70000", "21:1/1.", "21:1/1@../x"})
        CHECK_FALSE(core::FidoAddress::parse(wrong));
}

TEST_CASE("what follows the at sign tells the kind of address") {
    CHECK(core::Party::parse("Odile Fern@testhub/orchard") ==
          core::Party{"Odile Fern", *core::QwkRoute::parse("TESTHUB/ORCHARD")});
    CHECK(core::Party::parse("Sam@21:1/5@fsxnet") == core::Party{"Sam", core::FidoAddress{21, 1, 5}});
    CHECK(core::Party::parse("Sam@NODE@21:1/5").name == "Sam@NODE");
    CHECK(core::Party::parse("joe@example.org").address == core::Address(core::EmailAddress{"joe@example.org"}));
    CHECK(core::Party::parse("Sam Keeper") == core::Party{"Sam Keeper", {}});
}

TEST_CASE("an ID comes back from its disguise") {
    const core::Ids fido{"", "21:1/100.2 1a2b3c4d"}, internet{"<a.b@example.org>", ""};
    CHECK(fido.as_internet() == "<21=3A1/100=2E2_1a2b3c4d@ftn.invalid>");
    core::Ids over_qwk{fido.as_internet(), ""}, over_fido{"", internet.as_fido()};
    over_qwk.to_native();
    over_fido.to_native();
    CHECK(over_qwk == fido);
    CHECK(over_fido == internet);
}

TEST_CASE("a disguised ID cannot smuggle a line break") {
    core::Ids id{"<a=0D=01INTL@ftn.invalid>", ""};
    id.to_native();
    CHECK(id.fido.empty());
}
