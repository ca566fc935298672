// The mail. Each message is stored once, however many links get it.
#pragma once

#include <map>

#include "hub/store/delivery/entries.hpp"
#include "hub/store/mail/envelope.hpp"
#include "hub/store/mail/history.hpp"

namespace hub {

// Where and when a message came to be here.
struct MessageInfo {
    MessageKey key{};
    AreaKey area{};
    MessageNumber number{};
    LinkKey source{};
    PacketKey packet{};
    core::Instant arrived;
};

struct StoredMessage : MessageInfo {
    Envelope envelope;
    core::Message message;
};

struct NumberRange {
    MessageNumber low{1};  // above `high` while the area is empty
    MessageNumber high{};
};

struct AreaCount {
    std::uint64_t messages = 0;
    std::optional<core::Instant> newest;  // when it arrived
};

class Messages : Table {
public:
    Messages(Database& database, History& history) : Table(database), history_(history) {}

    // Within a transaction. Gives the message its number.
    void add(StoredMessage& stored);

    // False if it has expired. Reuses the memory of `into`.
    bool load(MessageKey key, StoredMessage& into);
    std::optional<StoredMessage> find(MessageKey key);
    std::optional<MessageInfo> info(MessageKey key);
    // Works for an expired message too, but gives neither its number nor its packet.
    std::optional<MessageInfo> info_from_history(MessageKey message);
    std::optional<StoredMessage> find(AreaKey area, MessageNumber number);
    // The newest message in `area` with either of these IDs, and its number.
    std::optional<StoredMessage> find(AreaKey area, const core::Ids& id);
    std::optional<MessageNumber> number_of(AreaKey area, const core::Ids& id);

    // The area's messages from the key `least` on.
    std::vector<MessageKey> keys_since(AreaKey area, MessageKey least);

    std::map<AreaKey, AreaCount> area_counts();  // of every area that has mail, netmail included
    NumberRange range(AreaKey area);
    std::vector<MessageKey> keys_from(AreaKey area, MessageNumber first);
    // The first that arrived at or after `time`; one past the last if none did.
    MessageNumber first_since(AreaKey area, core::Instant time);

    void flush();
    void roll_back() { last_numbers_.clear(); }

private:
    MessageNumber last_number(AreaKey area);

    History& history_;
    std::map<AreaKey, MessageNumber> last_numbers_;  // those that this transaction has changed
    std::string record_;
};

}  // namespace hub
