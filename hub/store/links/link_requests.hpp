// What links have asked for, and still have to be given. Changes belong to the transaction around them.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "core/mail/names.hpp"
#include "hub/config/keys.hpp"
#include "hub/store/database/database.hpp"

namespace hub {

class LinkRequests : Table {
public:
    using Table::Table;

    // While a packet is due, the link gets one even with nothing queued.
    void set_packet_due(LinkKey link, bool is_due);
    std::vector<LinkKey> with_packet_due();

    core::Selection selection(LinkKey link, AreaKey area);
    void select(LinkKey link, AreaKey area, core::Selection selection);

    // Names under files/, each with the name to save it by. Asking for one makes a packet due.
    std::map<std::string, std::string> files(LinkKey link);
    void add_file(LinkKey link, std::string_view name, std::string_view save_as);
    void clear_files(LinkKey link);

    // The queued messages that a SOUP reader has asked for in full, instead of as summaries.
    std::set<MessageKey> wanted_whole(LinkKey link);
    void set_wanted_whole(LinkKey link, MessageKey message, bool is_wanted);

    // Whether a held packet's commands have already been run, so that a retry does not run them again.
    bool was_obeyed(LinkKey link, std::string_view commands_hash);
    void set_obeyed(LinkKey link, std::string_view commands_hash, bool was_obeyed);

    // The messages whose authors are owed a receipt, each with the time at which it was packed.
    std::map<MessageKey, core::Instant> due_receipts();
    void add_due_receipt(MessageKey message);
    void clear_due_receipts();
};

}  // namespace hub
