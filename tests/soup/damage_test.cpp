#include "tests/support/damage.hpp"

#include "tests/soup/support.hpp"

namespace tests {

TEST_CASE("wherever a SOUP message file is damaged, each article that is read is one of the originals, whole") {
    const std::vector<std::string> originals{"From: ann@a.example\nSubject: One\n\nThe first line.\nThe second line.\n",
                                             "From: bob@b.example\nSubject: Two\n\nOnly one.\n",
                                             "From: cy@c.example\nSubject: Three\n\nA line.\n\nAnd a last one.\n"};
    for (const char type : std::string("umMB")) {
        std::string file;
        for (const std::string& article : originals) {
            if (type == 'u') file += fmt::format("#! rnews {}\n{}", article.size(), article);
            if (type == 'm') file += "From news Sat Feb 15 13:45:00 1992\n" + article + '\n';
            if (type == 'M') file += "\1\1\1\1\n" + article + "\1\1\1\1\n";
            if (type == 'B') file += std::string(3, '\0') + static_cast<char>(article.size()) + article;
        }
        const bool has_counts = type == 'u' || type == 'B';

        std::string faults;
        for_each_damage(file, 0, [&](const Damage& damage) {
            const ReadPacket packet(
                Members{{"AREAS", fmt::format("A\tgeneral\t{}n\t\t3\n", type)}, {"A.MSG", damage.applied_to(file)}});
            // Without counts, a file that ends with a line looks whole. And a binary body may hold any bytes.
            const bool ends_with_a_line = damage.at > 0 && file[damage.at - 1] == '\n' &&
                                          damage.kind != Damage::Kind::insert &&
                                          (damage.kind != Damage::Kind::zero || damage.end() == file.size());
            const bool is_blind_spot =
                (!has_counts && ends_with_a_line) || (type == 'B' && damage.kind == Damage::Kind::zero);
            for (const std::string& article : packet.articles) {
                const auto is_it = [&](const std::string& original) {
                    return core::trim(article) == core::trim(original);
                };
                if (std::ranges::none_of(originals, is_it) && !is_blind_spot)
                    faults += damage.str() + ": false article\n";
            }
            if (packet.articles.size() < originals.size() && packet.problems.list().empty())
                faults += damage.str() + ": silent loss\n";
        });
        CAPTURE(type);
        CHECK(faults == "");
    }
}

}  // namespace tests
