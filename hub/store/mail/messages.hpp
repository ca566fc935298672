// The mail. Each message is stored once, however many links get it.
#pragma once

#include <map>

#include "hub/store/delivery/entries.hpp"
#include "hub/store/mail/envelope.hpp"
#include "hub/store/mail/history.hpp"

namespace hub {

// Where a stored message is filed, and how and when it arrived.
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
    std::optional<StoredMessage> find(AreaKey area, MessageNumber number);
    // The newest message in `area` with either of these IDs; `number_of` gives only its number.
    std::optional<StoredMessage> find(AreaKey area, const core::Ids& id);
    std::optional<MessageNumber> number_of(AreaKey area, const core::Ids& id);

    // The area's messages with a key of `least` or more, newest first.
    std::vector<MessageKey> keys_from_key(AreaKey area, MessageKey least);

    std::map<AreaKey, AreaCount> area_counts();  // of every area that has mail, netmail included
    NumberRange range(AreaKey area);
    std::vector<MessageKey> keys_from_number(AreaKey area, MessageNumber first);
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
