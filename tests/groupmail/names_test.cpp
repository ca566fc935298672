#include <set>

#include "tests/groupmail/support.hpp"

namespace tests {
namespace {

std::string name_at(Scratch& folder, const core::Clock& utc) {
    return publish(folder, utc.as_utc()).name.str();
}

std::string first_name_at(const core::Clock& utc) {
    Scratch folder;
    return name_at(folder, utc);
}

}  // namespace

TEST_CASE("the 22nd at 08:15 gives SAMPLE.NPR, in the hub's zone") {
    const InZone zone("EST5");
    CHECK(first_name_at({2026, 1, 22, 13, 15, 59}) == "SAMPLE.NPR");
    CHECK(groupmail::packet_name({2026, 1, 2, 8, 15, 9}) == "02081509.PKT");
}

TEST_CASE("all 44,640 minutes") {
    const std::set<long> reserved{std::strtol("ARC", nullptr, 36), std::strtol("BAT", nullptr, 36),
                                  std::strtol("COM", nullptr, 36), std::strtol("DOC", nullptr, 36),
                                  std::strtol("EXE", nullptr, 36), std::strtol("PKT", nullptr, 36),
                                  std::strtol("TXT", nullptr, 36)};
    const core::Instant start = core::Clock{2026, 1, 1}.as_utc();
    int right = 0;
    for (int minute = 0; minute < 44'640; ++minute) {
        const core::Clock clock = core::Clock::utc(start + std::chrono::minutes(minute));
        const auto name = groupmail::FileName::for_minute(sample, groupmail::minute_of_month(clock));
        const std::string text = name.str();
        const long expected = reserved.contains(minute) ? minute + 1 : minute;
        right += text.size() == 10 && text == core::upper(text) && std::strtol(&text[7], nullptr, 36) == expected &&
                 name.holds_mail() && groupmail::FileName::parse(core::lower(text)) == name;
    }
    CHECK(right == 44'640);
}

TEST_CASE("which names are group files") {
    CHECK(groupmail::FileName::parse("sample.npr.1")->str() == "SAMPLE.NPR");
    CHECK(groupmail::FileName::parse("SAMPLE.YFZ")->holds_mail());
    CHECK_FALSE(groupmail::FileName::parse("SAMPLE.YG0")->holds_mail());
    for (const char* name :
         {"SAMPLE.!", "SAMPLE.PKT", "SAMPLE.NP", "SAMPLE.NPRS", "NINELETTR.NPR", ".NPR", "A.-12", "A.NPR.dt"}) {
        CHECK_FALSE(groupmail::FileName::parse(name));
    }
}

TEST_CASE("month ends and February") {
    const InZone zone("UTC0");
    CHECK(first_name_at({2026, 1, 31, 23, 59, 59}) == "SAMPLE.YFZ");
    CHECK(first_name_at({2026, 2, 1, 0, 0, 0}) == "SAMPLE.000");
    CHECK(first_name_at({2026, 2, 28, 23, 59, 0}) == "SAMPLE.V3Z");
    CHECK(first_name_at({2028, 2, 29, 23, 59, 0}) == "SAMPLE.W7Z");
    CHECK(first_name_at({2026, 4, 30, 23, 59, 0}) == "SAMPLE.XBZ");
}

TEST_CASE("no name is left after YFZ until the month turns") {
    const InZone zone("UTC0");
    Scratch folder;
    CHECK(name_at(folder, {2026, 12, 31, 23, 59, 0}) == "SAMPLE.YFZ");
    CHECK_FALSE(groupmail::Holding(folder.path()).plan(sample, core::Clock{2026, 12, 31, 23, 59, 30}.as_utc(), {}));
    CHECK(name_at(folder, {2027, 1, 1, 0, 0, 0}) == "SAMPLE.000");
}

TEST_CASE("two runs in one minute get the next free names, past a reserved one, and stamps 2 seconds apart") {
    const InZone zone("UTC0");
    Scratch folder;
    const core::Instant now = core::Clock{2026, 1, 1}.as_utc() + std::chrono::minutes(std::strtol("ARB", nullptr, 36));
    CHECK(publish(folder, now).name.str() == "SAMPLE.ARB");
    const groupmail::Publication second = publish(folder, now);
    CHECK(second.name.str() == "SAMPLE.ARD");
    CHECK(second.stamp == now + std::chrono::seconds(2));
    CHECK(publish(folder, now).name.str() == "SAMPLE.ARE");
}

TEST_CASE("a name left from an earlier month is used again") {
    const InZone zone("UTC0");
    Scratch folder;
    CHECK(name_at(folder, {2026, 2, 22, 8, 15, 0}) == "SAMPLE.NPR");
    CHECK(name_at(folder, {2026, 3, 22, 8, 15, 0}) == "SAMPLE.NPR");
}

TEST_CASE("both daylight-saving changes") {
    const InZone zone("CET-1CEST,M3.5.0,M10.5.0/3");
    Scratch folder;
    // In spring 01:59 is followed by 03:00.
    const int before = publish(folder, core::Clock{2026, 3, 29, 0, 59, 0}.as_utc()).name.number;
    CHECK(before == 28 * 1440 + 119);
    CHECK(publish(folder, core::Clock{2026, 3, 29, 1, 0, 0}.as_utc()).name.number == before + 61);
    // In autumn 02:30 comes twice.
    const groupmail::Publication summer = publish(folder, core::Clock{2026, 10, 25, 0, 30, 0}.as_utc());
    const groupmail::Publication winter = publish(folder, core::Clock{2026, 10, 25, 1, 30, 0}.as_utc());
    CHECK(summer.name.number == 24 * 1440 + 150);
    CHECK(winter.name.number == summer.name.number + 1);
    CHECK(winter.stamp == summer.stamp + std::chrono::hours(1));
}

TEST_CASE("the stamp goes on when the clock went back and the last file has expired") {
    const Scratch folder;
    const core::Instant last = core::from_unix(1'800'000'000);
    CHECK(groupmail::Holding(folder.path()).plan(sample, last - core::Days(2), last)->stamp ==
          last + std::chrono::seconds(2));
}

}  // namespace tests
