// What a link has asked for by door command. It lasts in the store.
#pragma once

#include "hub/store/store.hpp"
#include "qwk/packet/door_commands.hpp"

namespace toss::qwk_links {

class Preferences {
public:
    Preferences(hub::Store& store, const hub::Link& link)
        : notes_(store.notes), requests_(store.requests), link_(link.key) {}

    // `which` is one of the verbs that are switches, or that take an amount. Null if it never asked.
    [[nodiscard]] std::optional<bool> is_on(qwk::Verb which) const;
    [[nodiscard]] std::optional<std::uint64_t> amount(qwk::Verb which) const;
    void set(qwk::Verb which, std::uint64_t value);

    [[nodiscard]] qwk::Selection selection(const hub::Area& area) const;
    void select(const hub::Area& area, qwk::Selection selection);

    // Names in files/, to go with the next packet.
    [[nodiscard]] std::vector<std::string> requested_files() const;
    void request_file(std::string_view name);
    void forget_requests();

private:
    hub::Notes& notes_;
    hub::LinkRequests& requests_;
    hub::LinkKey link_;
};

}  // namespace toss::qwk_links
