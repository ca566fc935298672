// The options that a link has set by door command, which are kept in the store.
#pragma once

#include "hub/store/store.hpp"
#include "qwk/packet/door_commands.hpp"

namespace toss::qwk_links {

class Preferences {
public:
    Preferences(hub::Store& store, const hub::Link& link) : notes_(store.notes), link_(link.key) {}

    // `which` is one of the verbs that are switches, or that take an amount. Null if it never asked.
    [[nodiscard]] std::optional<bool> is_on(qwk::Verb which) const;
    [[nodiscard]] std::optional<std::uint64_t> amount(qwk::Verb which) const;
    void set(qwk::Verb which, std::uint64_t value);

private:
    hub::Notes& notes_;
    hub::LinkKey link_;
};

}  // namespace toss::qwk_links
