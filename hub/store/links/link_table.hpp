// Every link that the hub has ever had: its key, what commands have changed about it, and when it was last active.
#pragma once

#include "hub/config/links/link.hpp"
#include "hub/store/database/database.hpp"
#include "hub/store/database/stored_paths.hpp"

namespace hub {

// The values are stored.
enum class Pause : std::uint8_t {
    none,
    by_sysop,  // mail is queued but not packed
    by_link,   // area mail is not queued; netmail flows
};

// What a command (AreaFix, say) has changed about a link's subscription. It overrides the configuration.
struct Override {
    bool subscribed;
    bool granted;  // the sysop has let the link into a restricted area
};
using Overrides = std::map<std::pair<LinkKey, AreaKey>, Override>;

struct LinkActivity {
    core::Instant added;
    std::optional<core::Instant> heard, packed, collected;
    std::optional<core::Path> waiting;  // its last packet, until the file is found to be gone
    std::optional<std::string> trouble;
};

class LinkTable : Table {
public:
    LinkTable(Database& database, StoredPaths paths) : Table(database), paths_(std::move(paths)) {}

    // Sets `key` in each, and adds those that are new.
    void enter(std::vector<Link>& links);
    // Within a transaction, once its queue is empty. Only its name stays, so that old mail can be traced.
    void remove(LinkKey link);

    // These three also know the links that have left the configuration.
    std::optional<LinkKey> find(const core::LinkName& name);
    std::optional<std::string> name_of(LinkKey link);
    std::optional<core::FidoAddress> last_address_of(LinkKey link);

    // For the roster, which keeps them in memory.
    Overrides overrides();
    void set_override(LinkKey link, AreaKey area, const std::optional<Override>& entry);
    std::map<LinkKey, Pause> pauses();
    void set_pause(LinkKey link, Pause pause);

    std::map<LinkKey, LinkActivity> activity();
    bool was_packed(LinkKey link);
    void mark_added(LinkKey link);  // restarts the clock for `stale_days`
    void mark_heard(LinkKey link);
    void mark_packed(LinkKey link, const core::Path& packet);
    void mark_collected(LinkKey link);
    void set_trouble(LinkKey link, const std::optional<std::string>& trouble);

private:
    StoredPaths paths_;
};

}  // namespace hub
