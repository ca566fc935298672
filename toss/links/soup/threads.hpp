// QWK and Fido name only a message's parent. News readers want the whole line of ancestors, so it is looked up.
#pragma once

#include <unordered_map>

#include "hub/store/store.hpp"

namespace toss::soup_links {

class Threads {
public:
    explicit Threads(hub::Store& store) : store_(store) {}

    // For soup::ArticleStyle: the Message-IDs above the post's parent, as far as they are stored. Of a long line, only
    // the root and the nearest are given.
    std::string ancestors_of(const hub::StoredMessage& post);

private:
    using Line = std::vector<std::string>;
    Line line_above(hub::AreaKey area, core::Ids id);

    hub::Store& store_;
    std::unordered_map<std::string, Line> known_;  // by Message-ID
};

}  // namespace toss::soup_links
