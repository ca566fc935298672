#include <fmt/format.h>

#include <set>

#include "core/archive/archive_reader.hpp"
#include "core/archive/archive_writer.hpp"
#include "core/archive/completeness.hpp"
#include "core/archive/deflater.hpp"
#include "core/error.hpp"
#include "core/os/process.hpp"
#include "core/text/ascii.hpp"
#include "tests/support/scratch.hpp"

namespace {

std::string varied_text(std::size_t size) {
    std::string text;
    for (std::uint32_t n = 1; text.size() < size; n = n * 1664525U + 1013904223U)
        text += std::to_string(n >> 12U) + " words\n";
    return text;
}

core::Path two_members(tests::Scratch& scratch, core::Archiver archiver) {
    core::File file = core::File::create(scratch.path() / "packet");
    const auto writer = core::open_archive(archiver, file, {}, scratch.path());
    writer->add("FIRST.DAT", varied_text(700'000));
    writer->add("EMPTY.DAT", "");
    writer->add("LAST.DAT", "the end");
    writer->finish();
    return file.path();
}

core::Contents unpack_in(tests::Scratch& scratch, const core::Path& file, core::Problems& problems,
                         const core::Limits& limits = {}) {
    return core::unpack(file, "packet", limits, scratch.path(), problems);
}

}  // namespace

TEST_CASE("every archiver's output is read back") {
    for (const auto archiver : {core::Archiver::zip, core::Archiver::arc, core::Archiver::arj}) {
        CAPTURE(core::to_string(archiver));
        tests::Scratch scratch;
        core::Problems problems;
        const core::Contents contents = unpack_in(scratch, two_members(scratch, archiver), problems);
        CHECK(problems.list().empty());
        REQUIRE(contents.members.size() == 3);
        CHECK(contents.find("first.dat")->bytes.read(0, 1'000'000) == varied_text(700'000));
        CHECK(contents.find("empty.dat")->bytes.size() == 0);
        CHECK(contents.find("last.dat")->bytes.read(0, 100) == "the end");
    }
}

TEST_CASE("unzip accepts our ZIP") {
    tests::Scratch scratch;
    CHECK(core::run({{"unzip", "-tq", two_members(scratch, core::Archiver::zip).string()}}).ok());
}

TEST_CASE("blocks that repeat, and blocks that do not compress, come back whole") {
    std::string noise;
    for (std::uint64_t n = 1; noise.size() < 600'000; n = n * 6364136223846793005U + 1)
        noise += static_cast<char>(n >> 56U);
    tests::Scratch scratch;
    core::File file = core::File::create(scratch.path() / "packet");
    const auto writer = core::open_archive(core::Archiver::zip, file, {}, scratch.path());
    for (const char* name : {"A", "B"}) writer->add(name, noise + name);
    writer->add("C", std::string(600'000, '\0'));
    writer->finish();
    std::string all;
    core::Command unzip{{"unzip", "-p", file.path().string()}};
    unzip.output = [&](std::string_view piece) { all += piece; };
    CHECK(core::run(unzip).ok());
    CHECK((all == noise + "A" + noise + "B" + std::string(600'000, '\0')));
}

TEST_CASE("a name that arc or arj would misread is packed all the same") {
    const auto names_from = [](core::Archiver archiver) {
        tests::Scratch scratch;
        core::File file = core::File::create(scratch.path() / "packet");
        const auto writer = core::open_archive(archiver, file, {}, scratch.path());
        for (const char* name : {"@A.TXT", "!B.TXT", "nodelist-26.txt", "nodelist-27.txt"}) writer->add(name, name);
        writer->finish();
        core::Problems problems;
        std::set<std::string> found;
        for (const core::Member& member : core::unpack(file.path(), "", {}, scratch.path(), problems).members)
            found.insert(core::lower(member.name) + '=' + member.bytes.read(0, 99));
        return fmt::format("{}", fmt::join(found, " "));
    };
    CHECK(names_from(core::Archiver::arc) ==
          "!b.txt=!B.TXT @a.txt=@A.TXT nodeli~2.txt=nodelist-26.txt nodeli~3.txt=nodelist-27.txt");
    CHECK(names_from(core::Archiver::arj) ==
          "!b.txt=!B.TXT @a.txt=@A.TXT nodelist-26.txt=nodelist-26.txt nodelist-27.txt=nodelist-27.txt");
}

TEST_CASE("a block that is given again is not compressed again") {
    core::Deflater deflater;
    const auto first = deflater.start("one text"), other = deflater.start("two texts"),
               again = deflater.start("one text");
    for (const auto& ticket : {first, other, again}) deflater.workers.await(ticket);
    CHECK(&again.get() == &first.get());
    CHECK(other.get().bytes != first.get().bytes);
}

TEST_CASE("an archive that is cut anywhere is known to be cut off") {
    for (const auto archiver : {core::Archiver::zip, core::Archiver::arc, core::Archiver::arj}) {
        tests::Scratch scratch;
        const std::string whole = core::read_file(two_members(scratch, archiver));
        for (const std::size_t size :
             {std::size_t{100}, whole.size() / 2, whole.size() - 100, whole.size() - 30, whole.size() - 1}) {
            CAPTURE(core::to_string(archiver));
            CAPTURE(size);
            core::Problems problems;
            unpack_in(scratch, scratch.write("cut", whole.substr(0, size)), problems);
            CHECK(problems.is_cut_off());
        }
    }
}

TEST_CASE("an archive is whole, and no shorter part of it is") {
    for (const auto archiver : {core::Archiver::zip, core::Archiver::arc, core::Archiver::arj}) {
        tests::Scratch scratch;
        core::File file = core::File::create(scratch.path() / "packet");
        const auto writer = core::open_archive(archiver, file, {}, scratch.path());
        for (const char* name : {"ONE", "TWO"}) writer->add(name, varied_text(300));
        writer->finish();
        const core::Bytes whole(core::read_file(file.path()));
        CAPTURE(core::to_string(archiver));
        CHECK(core::completeness_of(whole, {}) == core::Completeness::whole);
        for (std::uint64_t size = 0; size < whole.size(); ++size) {
            CAPTURE(size);
            CHECK(core::completeness_of(whole.slice(0, size), {}) == core::Completeness::cut_off);
        }
    }
}

TEST_CASE("a member with a wrong checksum is left out and the others are read") {
    tests::Scratch scratch;
    std::string bytes = core::read_file(two_members(scratch, core::Archiver::zip));
    bytes[14] ^= 1;
    bytes[bytes.find("PK\1\2") + 16] ^= 1;
    core::Problems problems;
    const core::Contents contents = unpack_in(scratch, scratch.write("wrong", bytes), problems);
    CHECK(problems.is_damaged());
    CHECK(contents.find("FIRST.DAT") == nullptr);
    CHECK(contents.find("LAST.DAT") != nullptr);
}

TEST_CASE("an archive past a limit is refused by the limit's name") {
    for (const auto archiver : {core::Archiver::zip, core::Archiver::arc, core::Archiver::arj}) {
        tests::Scratch scratch;
        const core::Path file = two_members(scratch, archiver);
        core::Problems problems;
        CHECK_THROWS_WITH_AS(unpack_in(scratch, file, problems, {.members = 2}), doctest::Contains("limits.members"),
                             core::BadInput);
        CHECK_THROWS_WITH_AS(unpack_in(scratch, file, problems, {.unpacked_bytes = 1000}),
                             doctest::Contains("limits.unpacked_bytes"), core::BadInput);
    }
}

TEST_CASE("a helper that hangs is ended") {
    CHECK(core::run({{"sleep", "1000"}, {}, {}, std::chrono::seconds(1)}).timed_out);
}

TEST_CASE("the sample ARC and PKZIP 1 archives unpack, but for the one with a wrong checksum") {
    const core::Path samples = core::Path(QWKHUB_SOURCE) / "../shared/samples/archives";
    if (!core::is_folder(samples)) {
        MESSAGE("skipped: the samples are absent");
        return;
    }
    tests::Scratch scratch;
    for (const core::FileInfo& file : core::list_files(samples)) {
        CAPTURE(file.name());
        core::Problems problems;
        if (file.name().find("wrong") != std::string::npos) {
            CHECK_THROWS_AS(unpack_in(scratch, file.path, problems), core::BadInput);
            continue;
        }
        const core::Contents contents = unpack_in(scratch, file.path, problems);
        CHECK(contents.is_archive);
        CHECK_FALSE(contents.members.empty());
        CHECK(problems.list().empty());
    }
}
