// The current areas and links: the configured ones, with their keys and conference numbers from the store, plus
// auto-created areas, built-in links, and the subscription changes and pauses made by command.
// Pointers to links and to declared areas stay valid as long as the roster. `refresh`, which runs whenever the hub's
// lock is taken, may invalidate pointers to auto-created areas.
#pragma once

#include <deque>

#include "hub/config/config.hpp"
#include "hub/store/links/area_table.hpp"
#include "hub/store/links/link_table.hpp"

namespace hub {

class Roster {
public:
    // Enters new names in the store. Throws UsageError if a declared conference number belongs to another area.
    Roster(const Config& config, AreaTable& area_table, LinkTable& link_table);

    [[nodiscard]] const std::deque<Area>& areas() const { return areas_; }
    [[nodiscard]] const std::vector<Link>& links() const { return links_; }  // the built-in ones last

    // Null if there is none.
    [[nodiscard]] const Area* area(AreaKey key) const;
    [[nodiscard]] const Area* area(const core::AreaTag& tag) const;
    [[nodiscard]] const Area* area(core::Conference conference) const;
    [[nodiscard]] const Link* link(LinkKey key) const;
    [[nodiscard]] const Link* link(const core::LinkName& name) const;
    [[nodiscard]] const Link* link(const core::FidoAddress& address) const;
    // Format::local: the sysop's netmail folder. fido: the GroupMail holding folder. internet: sendmail.
    [[nodiscard]] const Link& built_in(core::Format network) const;

    // These throw UsageError, and suggest the name meant.
    [[nodiscard]] const Area& need_area(std::string_view tag) const;
    [[nodiscard]] const Link& need_link(std::string_view name) const;

    // These also work for links and areas that are no longer configured.
    [[nodiscard]] std::string name_of(LinkKey key) const;
    [[nodiscard]] std::string name_of(AreaKey key) const;

    [[nodiscard]] bool is_subscribed(const Link& link, const Area& area) const;
    [[nodiscard]] bool may_join(const Link& link, const Area& area) const;
    [[nodiscard]] bool is_read_only(const Link& link, const Area& area) const;
    [[nodiscard]] bool may_post(const Link& link, const Area& area) const;
    // Whether a command (AreaFix, say) has overridden the configured subscription.
    [[nodiscard]] bool has_override(const Link& link, const Area& area) const;
    [[nodiscard]] Pause pause(const Link& link) const;
    // The subscribers that have not asked for a pause.
    [[nodiscard]] const std::vector<const Link*>& active_subscribers(const Area& area) const;

    // These write to the store. `grant` lets the link have a restricted area until it is revoked.
    void set_subscribed(const Link& link, const Area& area, bool subscribed, std::optional<bool> grant = std::nullopt);
    void set_pause(const Link& link, Pause pause);
    const Area& create_area(const core::AreaTag& tag);

    // Reloads the auto-created areas, subscription overrides and pauses from the store.
    void refresh();
    // Incremented by every change, so that callers know when to drop what they have cached.
    [[nodiscard]] std::uint64_t revision() const { return revision_; }

private:
    void add_area(Area area);
    [[nodiscard]] bool declares(const Link& link, const Area& area) const;

    AreaTable& area_table_;
    LinkTable& link_table_;
    std::size_t declared_areas_;
    std::deque<Area> areas_;
    std::vector<Link> links_;
    std::map<AreaKey, const Area*> by_key_;
    std::map<core::AreaTag, const Area*> by_tag_;
    std::map<core::Conference, const Area*> by_conference_;
    std::map<LinkKey, const Link*> links_by_key_;
    Overrides overrides_;
    std::map<LinkKey, Pause> pauses_;
    std::uint64_t revision_ = 0;
    mutable std::map<AreaKey, std::vector<const Link*>> active_subscribers_;
};

}  // namespace hub
