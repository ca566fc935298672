// A SOUP link's stored options and what is pending for its next packet. Changes are part of the caller's transaction.
#pragma once

#include <map>

#include "soup/packet/commands.hpp"
#include "toss/hub.hpp"

namespace toss::soup_links {

// Options that stay in force until the link changes them.
struct Preferences {
    soup::Encoding news;
    soup::Encoding mail;
    bool wants_mail = true;
    bool deletes_mail = true;
    bool always_lists = false;
};

// What goes in the next packet only.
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

    // What a host has said of itself. One that has never sent a `supported` line is asked anything.
    void set_supported(const std::vector<std::string>& commands);
    [[nodiscard]] bool is_supported(std::string_view command) const;
    // An area's name beyond ASCII goes back to a host in the character set in which the host wrote such names.
    void set_names_in_utf8(bool is_utf8);
    [[nodiscard]] std::string spell_name(std::string_view utf8) const;

    // Each of these causes a packet to be sent even if no mail is queued.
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
