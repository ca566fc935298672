#include "hub/config/group_settings.hpp"

#include "hub/config/fields.hpp"

namespace hub {

GroupSettings read_group_settings(Fields& fields, bool& pass_through) {
    GroupSettings group;
    fields.need("id").get(group.id);
    fields.read("top_star", group.top_star);
    fields.read("uplink", group.uplink);
    fields.read("hold", group.serves_files);
    fields.read("pass_through", pass_through);
    // GroupMail file names repeat after a month.
    if (const auto days = fields.find("keep_days")) group.keep_days = core::Days(days->number(1, 31));
    fields.read("archiver", group.archiver);
    if (const auto size = fields.find("max_text")) {
        if (size->bytes() < 1000 || size->bytes() > UINT32_MAX) size->fail("give a size from 1000 up, such as 16K");
        group.max_text = static_cast<std::uint32_t>(size->bytes());
    }
    fields.finish();

    if (group.top_star && group.uplink)
        fields.need("uplink").fail("a top star has no uplink; remove one of the two keys");
    if (!group.top_star && !group.uplink)
        fields.whole().fail("say top_star: true, or name the Fido link that leads to the top star with uplink:");
    if (group.top_star && pass_through) fields.need("pass_through").fail("a top star must carry its conference");
    if (group.archiver == core::Archiver::none)
        fields.need("archiver").fail("a group file is an archive: zip, arc or arj");
    group.serves_files = group.serves_files || group.top_star || pass_through;
    return group;
}

}  // namespace hub
