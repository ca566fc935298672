#include "toss/links/soup/cross_posts.hpp"

#include <algorithm>

#include "toss/rules/delivery_rules.hpp"

namespace toss::soup_links {

std::optional<std::vector<hub::MessageInfo>> CrossPosts::others(const Delivery& delivery) {
    // Bounds the search, since some programs give all their messages the same ID. No real post is in this many areas.
    constexpr std::size_t max_compared = 200;
    if (!queued_) {
        queued_.emplace();
        for (const hub::Entry entry : hub_.store.queue.of(host_.key)) queued_->emplace(entry.message, entry);
    }
    const core::Message& post = delivery.message();
    std::vector<hub::MessageInfo> found;
    std::size_t compared = 0;
    for (const hub::MessageKey key : hub_.store.history.with_id(post.id)) {
        const auto entry = queued_->find(key);
        if (key == delivery.stored.key || entry == queued_->end() || ++compared > max_compared) continue;
        const hub::StoredMessage other = hub_.store.messages.find(key).value();
        const bool is_in_new_area = other.area != delivery.stored.area && other.area != hub::AreaKey::netmail &&
                                    std::ranges::find(found, other.area, &hub::MessageInfo::area) == found.end();
        const bool is_same =
            other.message.from == post.from && other.message.subject == post.subject && other.message.body == post.body;
        if (!is_in_new_area || !is_same) continue;
        const Answer answer = hub_.rules().decide(other, host_.key, occasion_of(entry->second)).answer;
        if (answer == Answer::defer) return std::nullopt;
        if (answer == Answer::send) found.push_back(other);
    }
    return found;
}

void CrossPosts::note_sent(const Delivery& delivery, const std::vector<hub::MessageInfo>& others) {
    queued_.value().erase(delivery.stored.key);
    for (const hub::MessageInfo& other : others) {
        queued_->erase(other.key);
        unrecorded_.insert(other.key);
    }
}

}  // namespace toss::soup_links
