#include "tests/qwk/packets.hpp"
#include "tests/support/damage.hpp"

namespace tests {

TEST_CASE("wherever a QWK message file is damaged, each text that is read is one of the originals, whole") {
    const auto lines = [](int count, char letter) {
        std::string text;
        for (int line = 0; line < count; ++line)
            text += fmt::format("Line {} of message {}, which runs to a fair length.\xE3", line, letter);
        return text;
    };
    const std::vector<std::string> texts{lines(4, 'A'), lines(1, 'B'), lines(6, 'C')};
    std::string records;
    // The format cannot show NULs where padding may begin: in a text's last record, or at the end of a line.
    std::vector<bool> may_be_padding;
    for (const std::string& text : texts) {
        records += Post{.text = text}.bytes();
        const std::size_t start = may_be_padding.size() + 123;  // a header ends with binary fields
        may_be_padding.resize(records.size());
        for (std::size_t at = start; at < records.size(); ++at)
            may_be_padding[at] =
                (at / 128 + 1 + (at < start + 5 ? 1 : 0)) * 128 == records.size() || records[at - 1] == '\xE3';
    }

    std::string faults;
    for (const auto reader : {read_qwk, read_rep}) {
        for_each_damage(records, 0, [&](const Damage& damage) {
            const Reading reading = reader(damage.applied_to(records), {}, {});
            const bool is_blind_spot =
                may_be_padding[damage.at] && damage.kind != Damage::Kind::insert && damage.kind != Damage::Kind::cut;
            for (const qwk::Entry& each : reading.entries) {
                const bool is_original = std::ranges::find(texts, each.message.body) != texts.end();
                if (!is_original && !is_blind_spot) faults += damage.str() + ": false text\n";
            }
            const bool takes_whole_messages = damage.kind != Damage::Kind::insert &&
                                              records.substr(damage.at - damage.at % 128 + 8, 8) == "03-14-26" &&
                                              damage.at % 128 < 2;
            if (reading.entries.size() < texts.size() && !reading.problems.is_damaged() && !takes_whole_messages &&
                !is_blind_spot)
                faults += damage.str() + ": silent loss\n";
        });
    }
    CHECK(faults == "");
}

}  // namespace tests
