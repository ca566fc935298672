#include "soup/article/article_reader.hpp"
#include "soup/article/mime_body.hpp"
#include "soup/packet/packet_reader.hpp"
#include "toss/import/inbox.hpp"
#include "toss/import/intake.hpp"
#include "toss/links/soup/link_state.hpp"
#include "toss/links/soup/names.hpp"
#include "toss/links/soup/packets.hpp"
#include "toss/links/soup/shared_files.hpp"

namespace toss::soup_links {
namespace {

class MessagePacket {
public:
    MessagePacket(Hub& hub, const hub::Link& host, Intake& intake)
        : hub_(hub),
          host_(host),
          intake_(intake),
          state_(hub, host),
          newsgroups_(hub.roster, host),
          addresses_(address_book(hub.config)) {}

    void read(const core::Contents& packet) {
        const soup::Commands commands = soup::read_commands(packet, hub_.config.limits, intake_.problems);
        if (!commands.supported.empty()) state_.set_supported(commands.supported);
        soup::read_entries(packet, soup::Listing::areas, hub_.config.limits, intake_.problems,
                           [&](const soup::Area& area, soup::Entry& entry) { take(area, entry); });
        flush_sendme();
        for (const soup::Put& put : commands.puts) {
            if (const auto refusal = put_file(hub_.config, host_, packet, put)) intake_.problems.warn(*refusal);
        }
        keep_notices(packet);
        for (const core::Member* member : soup::extra_files(packet, commands))
            put_in_inbox(hub_.config, host_.name.str(), member->name, member->bytes, intake_.problems);
        if (packet.find("REPLIES") != nullptr) intake_.problems.damage("REPLIES: a host's replies are not imported");
    }

private:
    void take(const soup::Area& from, const soup::Entry& entry) {
        soup::Article article =
            soup::read_article(entry.article, {from.encoding.kind, soup::Source::provider, entry.place,
                                               hub_.config.limits, intake_.problems, host_.soup().assume_charset});
        const std::string name = soup::unlabelled_in_utf8(from.name, host_.soup().assume_charset);
        if (!core::is_ascii(name)) state_.set_names_in_utf8(name == from.name);
        const bool is_mail = from.encoding.kind == soup::AreaKind::mail;
        const hub::Area* area = is_mail ? nullptr : newsgroups_.area(name);
        if (!is_mail && area == nullptr) {
            intake_.hold(name, article.message,
                         fmt::format("no area has the newsgroup {}; add it to the newsgroups of {}", name, host_.name));
        } else if (entry.is_summary) {
            if (area == nullptr || !hub_.store.messages.number_of(area->key, article.message.id))
                want(from.name, entry);
        } else if (is_mail) {
            deliver(article);
        } else {
            intake_.post(&host_, *area, std::move(article.message));
        }
    }

    void want(const std::string& area, const soup::Entry& summary) {
        constexpr std::size_t selectors_at_once = 2000;
        if (summary.selector.empty())
            return intake_.problems.warn(summary.place + ": a summary with no selector to ask by");
        if (!state_.is_supported("sendme"))
            return intake_.problems.warn(fmt::format(
                "{} sends summaries, but does not support \"sendme\"; ask its sysop for whole messages", host_.name));
        std::vector<soup::SendMe>& requests = wanted_.send_me;
        if (!requests.empty() && (requests[0].area != area || requests[0].selectors.size() == selectors_at_once))
            flush_sendme();
        if (requests.empty()) requests.push_back({area});
        requests[0].selectors.push_back(summary.selector);
    }

    void flush_sendme() {
        state_.add_commands(wanted_);
        wanted_ = {};
    }

    // To the host we are one account. Mail goes to the recipients that are at this hub, or else to the link's `user`.
    void deliver(const soup::Article& article) {
        std::vector<core::Party> parties;
        for (const soup::Mailbox& recipient : article.recipients) {
            if (!addresses_.is_ours(recipient.address)) continue;
            const auto party = addresses_.party_of(recipient);
            if (party && !std::holds_alternative<core::EmailAddress>(party->address)) parties.push_back(*party);
        }
        if (parties.empty())
            parties.push_back(
                {core::iequals(host_.soup().mail_for, "sysop") ? hub_.config.identity.sysop : host_.soup().mail_for});
        for (core::Party& party : parties) {
            soup::Article copy = article;
            copy.set_addressee(std::move(party));
            intake_.netmail(&host_, std::move(copy.message));
        }
    }

    void keep_notices(const core::Contents& packet) {
        for (const char* name : {"INFO", "LIST", "ERRORS"}) {
            const core::Member* member = packet.find(name);
            if (member != nullptr && member->bytes.size() <= hub_.config.limits.message_bytes)
                save_member(*member, hub_.config.paths.spool_of(host_) / name);
        }
        const std::string errors = soup::read_notice(packet, "ERRORS");
        for (const std::string_view line : core::split(errors, '\n')) {
            if (!core::trim(line).empty()) intake_.problems.warn(fmt::format("the host says: {}", line));
        }
    }

    Hub& hub_;
    const hub::Link& host_;
    Intake& intake_;
    LinkState state_;
    Newsgroups newsgroups_;
    soup::AddressBook addresses_;
    soup::Commands wanted_;
};

}  // namespace

void read_message_packet(Hub& hub, const Arrival& arrival, const core::Contents& packet, Intake& intake) {
    if (!soup::is_packet(packet)) throw core::BadInput("this is no SOUP message packet: it has no AREAS");
    if (packet.find("REPLIES") != nullptr && packet.find("AREAS") == nullptr)
        throw core::BadInput("this is a reply packet (it has REPLIES); a host sends message packets, which have AREAS");
    MessagePacket(hub, *arrival.inbound.link, intake).read(packet);
}

}  // namespace toss::soup_links
