// The duplicate history as one incoming packet meets it and adds to it, within the caller's transaction.
#pragma once

#include <unordered_map>

#include "core/archive/archive_reader.hpp"
#include "toss/rules/duplicates.hpp"

namespace toss {

class PacketHistory {
public:
    PacketHistory(Hub& hub, bool is_retry) : hub_(hub), is_retry_(is_retry) {}

    // The packet's files, for knowing undated mail again. They must outlive every call of `check`.
    void set_contents(const core::Contents& contents) { contents_ = &contents; }

    // Dates a reader's article if it has no date.
    DuplicateCheck check(hub::StoredMessage& mail, std::string scope = {});
    // For a message that is taken without asking.
    static DuplicateCheck unchecked(const hub::StoredMessage& mail, std::string scope = {});

    // Enters a new message in the history, and gives it its key and, if it has none, an ID.
    void add(DuplicateCheck check, hub::StoredMessage& mail);
    // Notes what a copy tells about its original.
    void add_copy(const DuplicateCheck& check);

    // True, and the request is entered, unless it has come before. Its text is not stored.
    bool add_request(const hub::StoredMessage& request, std::string_view scope);

    // The packet is held. A retry must know what was settled this time, even under another character set.
    void remember_for_retry();

private:
    core::Hash whole_packet();
    core::Hash nth(core::Hash content);

    Hub& hub_;
    bool is_retry_;
    const core::Contents* contents_ = nullptr;
    std::optional<core::Hash> whole_packet_;
    std::optional<hub::MessageKey> first_stored_;
    std::unordered_map<core::Hash, std::uint64_t> occurrences_;
    struct LastRequest {
        core::Hash content{}, numbered{};
    };
    std::unordered_map<std::string, LastRequest> last_requests_;  // by ID
    std::vector<std::pair<core::Hash, hub::MessageKey>> decided_;
};

}  // namespace toss
