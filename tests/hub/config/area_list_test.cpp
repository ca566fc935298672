#include "hub/config/area_list.hpp"

#include <doctest/doctest.h>

#include "core/error.hpp"

namespace {

// An area a line: TAG|title|links.
std::string areas_listed(std::string_view text, const std::string& name = "list",
                         std::optional<hub::ListFormat> format = {}) {
    std::string lines;
    try {
        for (const hub::ListedArea& area : hub::parse_area_list(text, {name, format, {21, 1, 100}}).areas) {
            lines += area.tag.str() + '|' + area.title + '|';
            for (const core::FidoAddress& link : area.links) lines += link.str() + ' ';
            lines += '\n';
        }
    } catch (const core::UsageError& error) {
        return error.what();
    }
    return lines;
}

}  // namespace

TEST_CASE("a .NA list has a tag and a title on each line") {
    CHECK(areas_listed(
              "; Our echoes\n\n-----\nfsx_gen \t General   chat \nNO\n# a note\n007 Bond; James\nFSX_GEN Again") ==
          "FSX_GEN|General chat|\nNO||\n007|Bond; James|\n");
}

TEST_CASE("no-break spaces and stray byte-order marks are no part of a tag") {
    CHECK(areas_listed("ONE\u00A0First\u00A0area\n\uFEFFTWO\u2003Café\n") == "ONE|First area|\nTWO|Café|\n");
}

TEST_CASE("AREAS.BBS has a base, a tag and links, after its origin line") {
    CHECK(areas_listed("The Lamp BBS (21:1/100) ! Sam Keeper\n"
                       "$C:\\MSG\\GEN general 21:1/1 21:1/2.5@fsxnet ; busy\n"
                       "#/var/pass pass 21:1/1,21:3/7\n"
                       "P alone\n"
                       "12 BOARD 21:1/1\n"
                       "NOBASE 21:1/9\n"
                       "bad *\n") ==
          "GENERAL||21:1/1 21:1/2.5 \nPASS||21:1/1 21:3/7 \nALONE||\nBOARD||21:1/1 \nNOBASE||21:1/9 \n");
}

TEST_CASE("a first line with a ! in its base or tag is an area") {
    CHECK(areas_listed("!/var/pvt PVT 21:1/1\n") == "PVT||21:1/1 \n");
    CHECK(areas_listed("P WOW! 21:1/1\n") == "WOW!||21:1/1 \n");
    CHECK(areas_listed("My board!Sam\nP ONE 21:1/1\n", "areas.bbs") == "ONE||21:1/1 \n");
}

TEST_CASE("a short link takes the rest from the one before, or from our own address") {
    CHECK(areas_listed("P ONE 2:5020/1 2 .3 5030/4\nP TWO 4/5 6\n") ==
          "ONE||2:5020/1 2:5020/2 2:5020/2.3 2:5030/4 \nTWO||21:4/5 21:4/6 \n");
}

TEST_CASE("a list of file echoes is refused, unless the format is given") {
    const auto is_refused = [](std::string_view text, const std::string& name) {
        return areas_listed(text, name).find("is a list of file echoes") != std::string::npos;
    };
    CHECK(is_refused("% FileGate\nArea NODEDIFF 0 ! Weekly diffs\nArea ART 0 *& Pictures\n", "backbone.na"));
    CHECK(is_refused("; Our file echoes\nART Pictures\n", "net.na"));
    CHECK(is_refused("ART Pictures\n", "lists/fsx_file.na"));
    CHECK_FALSE(is_refused("X-FILES Looking for a file echo\n", "files/profile.na"));
    CHECK(areas_listed("ART Pictures\n", "fsx_file.na", hub::ListFormat::na) == "ART|Pictures|\n");
}

TEST_CASE("what is no list is refused with its line") {
    CHECK(areas_listed("; none\n") == "list lists no areas");
    CHECK(areas_listed("ONE First\nTWO,Second area\n").starts_with("list:2: \"TWO,Second\" is no area tag"));
    CHECK(areas_listed("ONE First\n\nÉTÉ Summer\n").starts_with("list:3: \"ÉTÉ\" is invalid"));
    CHECK(areas_listed("Echo list for May\nONE First\nTWO Second\n").starts_with("list:1: this looks like a heading"));
    CHECK(areas_listed("P ONE 21:1/1\nP TWO 21:x/1\n").starts_with("list:2: \"21:x/1\" is not a Fido address"));
    CHECK(areas_listed("P ONE 21:1/1\n/var/two 21:1/1\n").starts_with("list:2: the area's tag is missing"));
    CHECK(areas_listed("ONE \x01\x02").starts_with("list:1: this line has a control character"));
}
