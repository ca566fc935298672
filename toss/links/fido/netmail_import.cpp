#include "toss/links/fido/netmail_import.hpp"

#include "fido/areafix_request.hpp"
#include "fido/charset.hpp"
#include "fido/kludge.hpp"
#include "fido/layout.hpp"
#include "toss/links/fido/areafix.hpp"
#include "toss/links/groupmail/relay.hpp"
#include "toss/rules/delivery_rules.hpp"

namespace toss::fido_links {
namespace {

bool is_ping(const hub::Config& config, std::string_view name) {
    return config.fido.ping && core::iequals(core::trim(name), "PING");
}

class NetmailImport {
public:
    NetmailImport(Hub& hub, Intake& intake, const Sender& sender, core::Message& message)
        : hub_(hub),
          intake_(intake),
          sender_(sender),
          message_(message),
          from_(std::get<core::FidoAddress>(message.from.address)),
          to_(std::get<core::FidoAddress>(message.to.address)),
          is_for_us_(hub.config.identity.owns(to_)) {}

    void group_post(const hub::Area& area) {
        const hub::Link* source = sender_.trusted_link();
        if (source == nullptr) return hold(sender_.reason, area.tag.str());
        if (area.groupmail->top_star) {
            fido::as_post(message_);
            intake_.post(source, area, std::move(message_));
            return;
        }
        const hub::Link& uplink = *hub_.roster.link(area.groupmail->uplink.value());
        if (source == &uplink || own_via()) {
            hold(fmt::format("a loop: this post for the top star of {} has come back down; check each hub's uplink",
                             area.groupmail->id),
                 area.tag.str());
        } else if (!may_relay_post(*source, area)) {
            hold(fmt::format("{} may not post in {}", source->name, area.tag), area.tag.str());
        } else {
            intake_.pass_to_relay(source, uplink, std::move(message_));
        }
    }

    void netmail(const std::optional<std::string>& unknown_group) {
        if (sender_.trust == Trust::none) return hold(sender_.reason);
        if (is_for_us_ && unknown_group) {
            return hold(fmt::format("no area has the GroupMail ID {}; add one", *unknown_group), *unknown_group);
        }
        if (is_for_us_ && fido::is_areafix_name(message_.to.name)) return areafix();
        if (sender_.trust != Trust::full && !is_open_to_strangers())
            return hold(fmt::format("netmail for {} is relayed for links only: {}", message_.to.str(), sender_.reason));
        if (const auto ours = is_for_us_ ? std::nullopt : own_via()) {
            // Returning it by the link that it came from would loop too, so route the bounce if we know the author.
            const bool is_known_author = hub_.config.identity.owns(from_) || hub_.roster.link(from_) != nullptr;
            intake_.bounce(is_known_author ? nullptr : sender_.trusted_link(), std::move(message_),
                           fmt::format("it is going round in a loop, and came to {} twice", ours->str()));
            return;
        }
        if (is_ping(hub_.config, message_.to.name) && answer_ping() && is_for_us_) return;
        if (!is_for_us_ && (message_.fido_attributes & fido::attribute::file_attached) != 0) {
            intake_.problems.warn(fmt::format("netmail for {} goes on without its attached file, {}", to_.str(),
                                              message_.utf8(message_.subject)));
        }
        intake_.netmail(sender_.trusted_link(), std::move(message_));
    }

private:
    void hold(std::string reason, std::string_view area = {}) {
        if (fido::is_areafix_name(message_.to.name)) message_.subject = "(a password)";
        intake_.hold(area, message_, std::move(reason));
    }

    void areafix() {
        if (sender_.trust != Trust::full) return hold("a request to AreaFix is not obeyed: " + sender_.reason);
        if (!serve_areafix(hub_, intake_, sender_.trusted_link(), message_))
            intake_.netmail(sender_.trusted_link(), std::move(message_));
    }

    [[nodiscard]] bool may_relay_post(const hub::Link& source, const hub::Area& area) const {
        if (source.is_built_in()) return true;
        if (!area.pass_through) return hub_.rules().may_post(source, area);
        return !hub_.roster.is_read_only(source, area) && (!area.restricted || source.areas.names(area));
    }

    [[nodiscard]] std::optional<core::FidoAddress> own_via() const {
        for (const core::FidoAddress& hop : fido::via_addresses(message_))
            if (hub_.config.identity.owns(hop)) return hop;
        return std::nullopt;
    }

    // No open relay: an unknown sender may write only to this hub's users, its links and their points.
    [[nodiscard]] bool is_open_to_strangers() const {
        const std::string name = message_.utf8(message_.to.name);
        if (is_for_us_ && hub_.store.routes.resolve_alias(name)) return true;
        const Decision decision = hub_.rules().preview(nullptr, {name, to_});
        if (const auto* onward = std::get_if<core::FidoAddress>(&decision.to.address))
            return hub_.roster.link(*onward) != nullptr || hub_.roster.link(onward->boss()) != nullptr;
        return decision.link != nullptr && !std::holds_alternative<core::EmailAddress>(decision.to.address);
    }

    // False if it must not or cannot be answered.
    bool answer_ping() {
        if (is_robot(message_.from.name)) return false;
        if (!intake_.is_new_request(sender_.trusted_link(), message_, to_.str())) return true;
        const core::FidoAddress ours = is_for_us_ ? to_ : hub_.config.identity.address_for(from_);
        const std::string here = ours.str();
        std::string text = is_for_us_ ? fmt::format("Your PING has arrived at {}", here)
                                      : fmt::format("Your PING for {} has passed {}", to_.str(), here);
        text += fmt::format(", at {}. Its Via lines:\n\n", core::format_utc(core::now()));
        for (const core::ControlLine& line : message_.controls)
            if (fido::parse_kludge(line.text).key == fido::Key::via) text += '@' + message_.utf8(line.text) + '\n';
        return intake_.reply(sender_.trusted_link(), message_, {"PONG", ours},
                             "Pong: " + message_.utf8(message_.subject), text);
    }

    Hub& hub_;
    Intake& intake_;
    const Sender& sender_;
    core::Message& message_;
    core::FidoAddress from_;
    core::FidoAddress to_;
    bool is_for_us_;
};

}  // namespace

const hub::Area* group_of(const Hub& hub, const fido::Decoded& decoded) {
    const auto* to = std::get_if<core::FidoAddress>(&decoded.message.to.address);
    const bool is_for_us = to != nullptr && hub.config.identity.owns(*to);
    const auto& name = decoded.later_area && is_for_us ? decoded.later_area : decoded.kludge_area;
    const auto id = name ? core::GroupId::parse(*name) : std::nullopt;
    return id ? group_links::conference(hub.roster, *id) : nullptr;
}

bool is_own_robot(const hub::Config& config, std::string_view name) {
    return fido::is_areafix_name(name) || is_ping(config, name);
}

void import_netmail(Hub& hub, Intake& intake, const Sender& sender, fido::Decoded& decoded) {
    NetmailImport import(hub, intake, sender, decoded.message);
    const hub::Area* area = group_of(hub, decoded);
    if (area == nullptr) return import.netmail(decoded.kludge_area);
    if (decoded.later_area) fido::mark_soft_returns(decoded.message);
    import.group_post(*area);
}

}  // namespace toss::fido_links
