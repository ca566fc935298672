#include "fido/outbound.hpp"

#include "fido/file_names.hpp"
#include "tests/fido/wire.hpp"

namespace tests {

TEST_CASE("zones, domains and points each have their place in the outbound") {
    const fido::Outbound outbound{{"/f/out", 21}, "fsxnet", {{"fidonet", {"/f/fido", 2}}}};
    CHECK(outbound.stem(address("21:1/100")) == "/f/out/00010064");
    CHECK(outbound.stem(address("21:1/100.5@fsxnet")) == "/f/out/00010064.pnt/00000005");
    CHECK(outbound.stem(address("2:5020/0")) == "/f/out.002/139c0000");
    CHECK(outbound.stem(address("4096:1/1")) == "/f/out.1000/00010001");
    CHECK(outbound.stem(address("2:1/1@fidonet")) == "/f/fido/00010001");
    CHECK(outbound.stem(address("1:1/1@fidonet")) == "/f/fido.001/00010001");
    CHECK(outbound.stem(address("21:1/1@other")) == "/f/other.015/00010001");
    CHECK(fido::netmail_packet_path("/f/out/00010064", fido::Flavour::crash) == "/f/out/00010064.cut");
}

TEST_CASE("a busy flag has one holder, and only a dead or very old one is cleared") {
    Scratch scratch;
    const core::Path stem = scratch.path() / "00010064";
    {
        const auto held = fido::BusyNode::lock(stem);
        REQUIRE(held);
        fido::BusyNode::clear_abandoned(stem);
        CHECK_FALSE(fido::BusyNode::lock(stem));
        CHECK(core::list_names(scratch.path()) == std::vector<std::string>{"00010064.bsy"});
    }
    CHECK(core::list_names(scratch.path()).empty());

    scratch.write("00010064.bsy", "1 qwkhub\n");
    CHECK(fido::BusyNode::lock(stem));
    for (const std::string name : {"00010064.bsy", "00010064.BSY"}) {
        const core::Path flag = scratch.write(name, "1\n");
        CHECK_FALSE(fido::BusyNode::lock(stem));
        core::File::open_to_change(flag).set_modified(core::now() - std::chrono::hours(13));
        CHECK(fido::BusyNode::lock(stem));
    }
}

TEST_CASE("a file is listed once, after what the list holds already") {
    Scratch scratch;
    const core::Path list = scratch.write("00010064.clo", "~sent\r\n/kept");
    const core::Path bundle = scratch.write("0000abcd.mo0", "x");
    const auto node = fido::BusyNode::lock(scratch.path() / "00010064");
    node->list(bundle, fido::Flavour::crash);
    node->list(bundle, fido::Flavour::crash);
    node->list(scratch.path() / "gone.mo0", fido::Flavour::crash);
    node->poll(fido::Flavour::crash);
    CHECK(core::read_file(list) == "~sent\r\n/kept\n^" + bundle.string() + "\n");
}

TEST_CASE("a new request replaces the waiting one for the same name") {
    Scratch scratch;
    const core::Path file = scratch.write("00010064.req", "NODELIST !pw\rsample.* +5\n");
    fido::BusyNode::lock(scratch.path() / "00010064")->request({"SAMPLE.*", "", core::from_unix(9)});
    CHECK(core::read_file(file) == "NODELIST !pw\r\nSAMPLE.* +9\r\n");
}

TEST_CASE("packets and bundles are known by name") {
    CHECK(fido::bundle_name(0xABC, 1) == "00000abc.mo0");
    for (const char* name : {"0000FFFF.MO0", "0000p001.saz", "x.fr9", "0000ffff.we1.2"})
        CHECK(fido::is_bundle_name(name));
    for (const char* name : {"notes.sav", "nodelist.z01", "0000ffff.tic", "mo0"})
        CHECK_FALSE(fido::is_bundle_name(name));
    CHECK(fido::is_packet_name("1234abcd.PKT.1"));
}

}  // namespace tests
