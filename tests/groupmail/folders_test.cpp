#include "core/error.hpp"
#include "groupmail/request.hpp"
#include "tests/groupmail/support.hpp"

namespace tests {
namespace {

core::Instant second(int number) {
    return core::from_unix(1'700'000'000 + number);
}

}  // namespace

TEST_CASE("the date file is empty and never goes back") {
    const Scratch folder;
    const groupmail::DateFile date(folder.path(), sample);
    CHECK_FALSE(date.date());
    date.advance(second(10));
    date.advance(second(5));
    CHECK(core::file_info(folder.path() / "SAMPLE.!")->modified == second(10));
    CHECK(core::file_info(folder.path() / "SAMPLE.!")->size == 0);
}

TEST_CASE("the date stays before a failed file until that is cleared") {
    Scratch folder;
    const groupmail::DateFile date(folder.path(), sample);
    date.note_failure({sample, 2}, second(20));
    for (const int stamp : {10, 20, 30}) date.advance(second(stamp));
    stamped(folder, "SAMPLE.004", second(40));
    CHECK(date.date() == second(10));
    CHECK(date.request_time({folder.path()}, second(50)) == second(10));
    date.clear_failure({sample, 2});
    CHECK(date.date() == second(30));
}

TEST_CASE("an update request counts the conference's unprocessed files, but none from the far future") {
    Scratch folder;
    stamped(folder, "sample.!", second(10), "");
    stamped(folder, "sample.001", second(20));
    stamped(folder, "OTHER.002", second(30));
    stamped(folder, "SAMPLE.003", second(1'000'000));
    const auto time = groupmail::DateFile(folder.path(), sample).request_time({folder.path()}, second(50));
    CHECK(fido::to_line(groupmail::update_request(sample, time)) == "SAMPLE.* +1700000020\r\n");
}

TEST_CASE("a held file keeps its stamp, replaces only an older one, and expires") {
    Scratch inbound;
    Scratch folder;
    const groupmail::Holding holding(folder.path());
    stamped(folder, "sample.001", second(0), "last month's");
    holding.add(inbound.write("a", "new"), {sample, 1}, second(20));
    holding.add(inbound.write("b", "stale"), {sample, 1}, second(10));
    REQUIRE(holding.files(sample).size() == 1);
    CHECK(holding.files(sample)[0].stamp() == second(20));
    CHECK(core::read_file(holding.files(sample)[0].info.path) == "new");
    CHECK(holding.expire(sample, second(20)) == 0);
    CHECK(holding.expire(sample, second(21)) == 1);
    CHECK(core::list_names(folder.path()).empty());
}

TEST_CASE("requests") {
    const auto requests = fido::parse_file_requests("sample.* !pw +1700000010\rSAMPLE.00? -1700000010\r\n../*\n");
    REQUIRE(requests.size() == 3);
    const auto file = [](int stamp) { return groupmail::GroupFile{{sample, 1}, {"/h/SAMPLE.001", 1, second(stamp)}}; };
    CHECK(groupmail::asks_for(requests[0], file(11)));
    CHECK_FALSE(groupmail::asks_for(requests[0], file(10)));
    CHECK(groupmail::asks_for(requests[1], file(10)));
    CHECK_FALSE(groupmail::asks_for(requests[1], file(11)));
    CHECK_FALSE(groupmail::asks_for(requests[2], file(11)));
}

TEST_CASE("a SRIF file as binkd writes it") {
    const auto srif = groupmail::Srif::parse(
        "Sysop Sam Keeper\nAKA 21:1/2@fsxnet\nAKA 1:2/3.4@fidonet\nBaud 115200\nTime -1\nRequestList /in/a b.req\n"
        "ResponseList /out/a.rsp\nRemoteStatus UNPROTECTED\n",
        "a.srf");
    CHECK(srif.callers.size() == 2);
    CHECK_FALSE(srif.is_protected);
    CHECK(srif.request_list == "/in/a b.req");
    CHECK_THROWS_WITH_AS(groupmail::Srif::parse("RequestList x\n", "a.srf"),
                         doctest::Contains("a.srf: no ResponseList"), core::BadInput);
}

}  // namespace tests
