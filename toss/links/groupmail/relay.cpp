#include "toss/links/groupmail/relay.hpp"

#include "groupmail/date_file.hpp"
#include "toss/links/adapters.hpp"
#include "toss/links/groupmail/requests.hpp"

namespace toss::group_links {
namespace {

class GroupRelay final : public Relay {
public:
    explicit GroupRelay(Hub& hub) : hub_(hub), roster_(hub.roster) {}

    [[nodiscard]] const hub::Link* link_for(const hub::Area& area) const override {
        if (!area.groupmail) return nullptr;
        return area.groupmail->top_star ? &roster_.built_in(core::Format::fido)
                                        : roster_.link(area.groupmail->uplink.value());
    }

    // Members fetch files, and subscribe to nothing.
    [[nodiscard]] bool lets_post(const hub::Link& link, const hub::Area& area) const override {
        if (!area.groupmail || !link.has_fido_address()) return false;
        return &link == link_for(area) || (roster_.may_join(link, area) && !roster_.is_read_only(link, area));
    }

    std::optional<Decision> review(const hub::StoredMessage& post, const hub::Area& area, hub::LinkKey key) override {
        const hub::Link* present = link_for(area);
        if (present != nullptr) {
            if (present->key == key || !was_relayed_by(post, area, key)) return std::nullopt;
            return Decision{Answer::reroute, fmt::format("the way to the area's top star is now {}", present->name),
                            present};
        }
        const hub::Link* link = post.envelope.via == key ? roster_.link(key) : nullptr;
        if (link == nullptr || hub_.rules().receives(*link, area)) return std::nullopt;
        return Decision{Answer::defer,
                        "the area has lost its groupmail key, and this post is on its way to the top star"};
    }

    [[nodiscard]] std::string_view refusal(const hub::StoredMessage& post) const override {
        return post.source == post.envelope.via && post.source != hub::LinkKey::hub ? "it came down from the top star"
                                                                                    : "";
    }

    [[nodiscard]] Route route(const hub::StoredMessage& netmail, const hub::Link* via) const override {
        const core::Party& to = netmail.envelope.recipient;
        const auto id = core::GroupId::parse(netmail.message.control(core::Format::fido, "AREA").value_or(""));
        const hub::Area* area = id ? conference(roster_, *id) : nullptr;
        if (area != nullptr && !area->groupmail.value().top_star)
            return {link_for(*area), {to.name, link_for(*area)->address}};
        if (via != nullptr && via->has_fido_address() && via->address == to.address) return {via, to};
        return {nullptr, {}, fmt::format("{} no longer passes this GroupMail conference on", hub_.config.identity.id)};
    }

    [[nodiscard]] std::vector<RelayState> states() const override {
        std::vector<RelayState> states;
        for (const hub::Area& area : roster_.areas()) {
            if (!area.groupmail) continue;
            const hub::GroupSettings& group = *area.groupmail;
            const groupmail::DateFile date(hub_.config.paths.group_inbound, group.id);
            const char* role = group.top_star       ? "top star"
                               : area.pass_through  ? "pass-through"
                               : group.serves_files ? "holding member"
                                                    : "member";
            RelayState& state = states.emplace_back(RelayState{&area, group.id.str(), role, date.date()});
            for (const groupmail::GroupFile& file : date.failures()) state.failed.push_back(file.name.str());
        }
        return states;
    }

    void poll(const hub::Link& link) override { request_group_files(hub_, link); }
    void answer_requests(const core::Path& srif_file) override { answer_srif(hub_, srif_file); }

private:
    bool was_relayed_by(const hub::StoredMessage& post, const hub::Area& area, hub::LinkKey key) {
        if (post.envelope.via == key || hub_.store.outcomes.was_rerouted_to(post.key, key)) return true;
        // Store format 1 did not record `via`, but only a relay link has an area's posts queued without subscribing.
        const hub::Link* link = roster_.link(key);
        return post.envelope.via == hub::LinkKey::hub && link != nullptr && link->network() == core::Format::fido &&
               !hub_.rules().receives(*link, area);
    }

    Hub& hub_;
    const hub::Roster& roster_;
};

}  // namespace

const hub::Area* conference(const hub::Roster& roster, const core::GroupId& id) {
    for (const hub::Area& area : roster.areas()) {
        if (area.groupmail && area.groupmail->id == id) return &area;
    }
    return nullptr;
}

}  // namespace toss::group_links

std::unique_ptr<toss::Relay> toss::make_relay(Hub& hub) {
    return std::make_unique<group_links::GroupRelay>(hub);
}
