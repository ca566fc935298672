#include "toss/links/soup/threads.hpp"

#include <set>

#include "soup/article/message_ids.hpp"

namespace toss::soup_links {

std::string Threads::ancestors_of(const hub::StoredMessage& post) {
    constexpr std::size_t max_known = 20'000;
    const core::Message& message = post.message;
    if (message.parent.empty() || message.control(core::Format::internet, "References")) return {};
    if (known_.size() > max_known) known_.clear();
    const std::string parent = soup::format_id(message.parent);
    const Line line = known_[parent] = line_above(post.area, message.parent);
    return fmt::format("{}", fmt::join(line, " "));
}

Threads::Line Threads::line_above(hub::AreaKey area, core::Ids id) {
    constexpr std::size_t max_steps = 1000, max_listed = 10;
    Line line;  // the nearest first
    std::set<std::string> passed;
    for (std::string name = soup::format_id(id); passed.size() < max_steps && passed.insert(name).second;) {
        if (const auto found = known_.find(name); found != known_.end()) {
            line.insert(line.end(), found->second.rbegin(), found->second.rend());
            break;
        }
        const auto stored = store_.messages.find(area, id);
        if (!stored || stored->message.parent.empty()) break;
        id = stored->message.parent;
        name = soup::format_id(id);
        if (!passed.contains(name)) line.push_back(name);
        if (const auto references = stored->message.control(core::Format::internet, "References")) {
            const std::vector<std::string_view> above = soup::ids_in(*references);
            line.insert(line.end(), above.rbegin(), above.rend());
            break;
        }
    }
    if (line.size() > max_listed) line.erase(line.begin() + max_listed - 1, line.end() - 1);
    std::ranges::reverse(line);
    return line;
}

}  // namespace toss::soup_links
