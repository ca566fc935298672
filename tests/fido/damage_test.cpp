#include "tests/support/damage.hpp"

#include "tests/fido/wire.hpp"

namespace tests {

TEST_CASE("wherever a Fido packet is damaged, each message that is read is one of the originals, whole") {
    const std::vector<Packed> originals{
        {.text = fido_text("AREA:TEST|^MSGID: 21:1/1 00000001|One line.|And another.|--- T| * Origin: B "
                           "(21:1/1)|SEEN-BY: 1/1|^PATH: 1/1|"),
         .subject = "First"},
        {.text = fido_text("^INTL 21:2/100 21:1/1|A private line.|A second.|^Via 21:1/1 @20250815.064649.UTC T 1|"),
         .to = "Sam Keeper",
         .subject = "Second"},
        {.text =
             fido_text("AREA:TEST|The last one.|With two lines.|--- T| * Origin: B (21:1/1)|SEEN-BY: 1/1|^PATH: 1/1|"),
         .from = "Bob",
         .subject = "Third"}};
    const std::string packet = packet_of({originals[0], originals[1], originals[2]});
    const auto essence = [](const fido::Decoded& each) {
        return fmt::format("{}|{}|{}|{}|{}", each.area.value_or(""), each.message.from.name, each.message.to.name,
                           each.message.subject, each.message.body);
    };
    std::vector<std::string> sound;
    for (const fido::Decoded& each : read_packet(packet).messages) sound.push_back(essence(each));
    REQUIRE(sound.size() == originals.size());

    std::string faults;
    for_each_damage(packet, type_2_plus_header().size(), [&](const Damage& damage) {
        const Reading reading = read_packet(damage.applied_to(packet));
        // A packet may be padded with NULs, and may lack its closing ones. So it can look whole if all is gone from the
        // end of a message or of a line on. Only echomail has lines that show where its text should end.
        const bool loses_the_rest =
            damage.kind != Damage::Kind::insert && (damage.kind != Damage::Kind::zero || damage.end() == packet.size());
        const bool may_look_whole = loses_the_rest && (packet[damage.at - 1] == '\r' || packet[damage.at - 1] == '\0');
        for (const fido::Decoded& each : reading.messages) {
            if (std::ranges::find(sound, essence(each)) == sound.end() && (each.area || !may_look_whole))
                faults += damage.str() + ": false message\n";
        }
        if (reading.messages.size() < sound.size() && !reading.problems.is_damaged() && !may_look_whole)
            faults += damage.str() + ": silent loss\n";
    });
    CHECK(faults == "");
}

}  // namespace tests
