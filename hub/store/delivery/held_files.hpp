// The record of the files in bad/: where each came from, and why it or some of its messages were held.
#pragma once

#include <vector>

#include "core/mail/ids.hpp"
#include "hub/config/keys.hpp"
#include "hub/store/database/database.hpp"

namespace hub {

// Text is UTF-8. If the item is about the whole file rather than one message, only `reason` is set.
struct HeldItem {
    std::string reason;
    std::string area;
    std::string author;
    std::string subject;
    std::string id;
    [[nodiscard]] bool is_message() const { return !area.empty(); }
};

struct HeldFile {
    HeldKey key{};
    std::string file;  // its name in bad/
    std::string name;  // as it arrived
    std::string role;  // toss::Inbound::role of the folder that it arrived in
    LinkKey spool{};   // the link that owns that folder, if any
    LinkKey link{};    // the link that sent it, if known
    std::string sender;
    core::Instant time;
    std::uint64_t bytes = 0;
    std::uint64_t messages = 0;   // how many were held
    std::vector<HeldItem> items;  // the first thousand
};

class HeldFiles : Table {
public:
    using Table::Table;

    // Adds it, or replaces the one with its key.
    HeldKey put(const HeldFile& held);
    // Deletes the record and lists the file in `discards`; toss::delete_discards deletes the file later.
    void remove(const HeldFile& held);

    std::vector<HeldKey> keys();
    std::optional<HeldFile> find(HeldKey key);
    // The files that list a held message with this ID, and the reason for each.
    std::vector<std::pair<HeldKey, std::string>> with_id(const core::Ids& id);

    std::vector<std::string> discards();
    void clear_discards();
};

}  // namespace hub
