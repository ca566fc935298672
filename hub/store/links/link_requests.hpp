// What links have asked for, and still have to be given. Changes belong to the transaction around them.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "hub/store/database/database.hpp"
#include "hub/store/keys.hpp"

namespace hub {

// Which of an area's posts a reader takes. The values are stored.
enum class Selection : std::uint8_t { all, personal, personal_and_all };

class LinkRequests : Table {
public:
    using Table::Table;

    // While a packet is due, the link gets one even with nothing queued.
    void set_packet_due(LinkKey link, bool is_due);
    std::vector<LinkKey> with_packet_due();

    Selection selection(LinkKey link, AreaKey area);
    void select(LinkKey link, AreaKey area, Selection selection);

    // Names under files/, each with the name to save it by. Asking for one makes a packet due.
    std::map<std::string, std::string> files(LinkKey link);
    void add_file(LinkKey link, std::string_view name, std::string_view save_as);
    void clear_files(LinkKey link);

    // The queued messages that go whole to a reader who otherwise gets summaries.
    std::set<MessageKey> wanted_whole(LinkKey link);
    void set_wanted_whole(LinkKey link, MessageKey message, bool is_wanted);

    // The commands of a held packet have been obeyed, and a retry must not obey them again.
    bool was_obeyed(LinkKey link, std::string_view commands_hash);
    void set_obeyed(LinkKey link, std::string_view commands_hash, bool was_obeyed);

    // The messages whose authors are owed a receipt, each with the time at which it was packed.
    std::map<MessageKey, core::Instant> due_receipts();
    void add_due_receipt(MessageKey message);
    void clear_due_receipts();
};

}  // namespace hub
