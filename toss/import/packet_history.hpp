// Checks one incoming packet's messages against the duplicate history and adds them, within the caller's transaction.
#pragma once

#include <unordered_map>

#include "core/archive/archive_reader.hpp"
#include "toss/rules/duplicates.hpp"

namespace toss {

class PacketHistory {
public:
    PacketHistory(Hub& hub, bool is_retry) : hub_(hub), is_retry_(is_retry) {}

    // The packet's files, whose hash identifies mail with no date or ID. They must outlive every call of `check`.
    void set_contents(const core::Contents& contents) { contents_ = &contents; }

    // Looks for a duplicate. Also sets the date of a reader's undated article to its arrival time.
    DuplicateCheck check(hub::StoredMessage& mail, std::string scope = {});
    // For a message that skips the duplicate check.
    static DuplicateCheck unchecked(const hub::StoredMessage& mail, const std::string& scope = {});

    // Enters a new message in the history, and gives it its key and, if it has none, an ID.
    void add(DuplicateCheck check, hub::StoredMessage& mail);
    // Records a duplicate's IDs as further IDs of its original.
    void add_copy(const DuplicateCheck& check);

    // Adds a robot request to the history, without its text. False if it is there already.
    bool add_request(const hub::StoredMessage& request, std::string_view scope);

    // Call if the packet is held. Records content hashes, so a retry knows these messages even in another charset.
    void remember_for_retry();

private:
    core::Hash packet_hash();
    core::Hash nth_hash(core::Hash content);

    Hub& hub_;
    bool is_retry_;
    const core::Contents* contents_ = nullptr;
    std::optional<core::Hash> packet_hash_;
    std::optional<hub::MessageKey> first_stored_;
    std::unordered_map<core::Hash, std::uint64_t> occurrences_;
    struct LastRequest {
        core::Hash content{}, numbered{};
    };
    std::unordered_map<std::string, LastRequest> last_requests_;  // by ID
    std::vector<std::pair<core::Hash, hub::MessageKey>> retry_hashes_;
};

}  // namespace toss
