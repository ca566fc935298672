// What a SOUP link has asked for, and what its next packet has to tell it. Changes belong to the transaction around
// them.
#pragma once

#include <map>
#include <set>

#include "soup/packet/commands.hpp"
#include "toss/hub.hpp"

namespace toss::soup_links {

// The options that last.
struct Preferences {
    soup::Encoding news;
    soup::Encoding mail;
    bool wants_mail = true;
    bool deletes_mail = true;
    bool always_lists = false;
};

// What is owed once.
struct Pending {
    std::string errors;    // lines for ERRORS
    std::string commands;  // lines for a host's COMMANDS
    bool list = false;
    std::map<std::string, std::string> files;  // under files/, each with the name to save it by

    [[nodiscard]] bool empty() const { return errors.empty() && commands.empty() && !list && files.empty(); }
};

class LinkState {
public:
    LinkState(Hub& hub, const hub::Link& link) : notes_(hub.store.notes), requests_(hub.store.requests), link_(link) {}

    [[nodiscard]] Preferences preferences() const;
    void set_preferences(const soup::Commands& commands);

    // Each of these makes a packet due.
    void add_error(std::string_view text);
    void add_commands(const soup::Commands& commands);
    void add_list();
    // False if too many wait already.
    bool add_file(const soup::Get& get);

    [[nodiscard]] Pending pending() const;
    void clear_pending();

private:
    [[nodiscard]] std::string get(std::string_view name) const { return notes_.get(link_.key, name).value_or(""); }
    void add_pending(std::string_view name, std::string_view value);

    hub::Notes& notes_;
    hub::LinkRequests& requests_;
    const hub::Link& link_;
};

}  // namespace toss::soup_links
