#include "core/mail/fingerprint.hpp"
#include "soup/article/article_reader.hpp"
#include "soup/packet/packet_reader.hpp"
#include "toss/import/inbox.hpp"
#include "toss/import/intake.hpp"
#include "toss/links/soup/link_state.hpp"
#include "toss/links/soup/names.hpp"
#include "toss/links/soup/packets.hpp"
#include "toss/links/soup/reader_commands.hpp"

namespace toss::soup_links {
namespace {

class ReplyPacket {
public:
    ReplyPacket(Hub& hub, const Arrival& arrival, Intake& intake)
        : hub_(hub),
          reader_(*arrival.inbound.link),
          is_retry_(arrival.is_retry),
          intake_(intake),
          state_(hub, reader_),
          newsgroups_(hub.roster, reader_),
          addresses_(address_book(hub.config)) {}

    void read(const core::Contents& packet) {
        const std::string obeyed = obey_commands(packet);
        soup::read_entries(packet, soup::Listing::replies, hub_.config.limits, intake_.problems,
                           [&](const soup::Area& area, soup::Entry& entry) { take(area.encoding.kind, entry); });
        for (const core::Problem& problem : intake_.problems.list()) {
            if (problem.severity != core::Severity::warning) report_to_reader(problem.text);
        }
        if (intake_.tally().held == 0 && !intake_.problems.is_damaged())
            hub_.store.requests.set_obeyed(reader_.key, obeyed, false);
    }

private:
    // Carries out the commands and returns their hash. The hash is stored while the packet is held, so that a retry
    // does not run them again and undo later commands.
    std::string obey_commands(const core::Contents& packet) {
        const soup::Commands commands = soup::read_commands(packet, hub_.config.limits, intake_.problems);
        for (const core::Member* member : soup::extra_files(packet, commands))
            put_in_inbox(hub_.config, reader_.name.str(), member->name, member->bytes, intake_.problems);
        std::string hash = fmt::format("{:x}", static_cast<std::uint64_t>(core::hash_of(commands.str())));
        if (commands == soup::Commands{} || (is_retry_ && hub_.store.requests.was_obeyed(reader_.key, hash)))
            return hash;
        obey_reader(hub_, reader_, commands, packet);
        hub_.store.requests.set_obeyed(reader_.key, hash, true);
        return hash;
    }

    // Store format 1 gave an undated article this ID. Reuse it if known, so that retrying an old packet finds dupes.
    void restore_old_id(core::Message& message, std::string_view article) {
        const auto hash = static_cast<std::uint64_t>(core::hash_of(article, core::hash_of(reader_.user)));
        const core::Ids id{fmt::format("<{:016x}@{}>", hash, addresses_.domain()), {}};
        if (!hub_.store.history.with_id(id).empty()) message.id = id;
    }

    void report_to_reader(std::string_view text) {
        if (!is_retry_) state_.add_error(text);
    }

    void take(soup::AreaKind kind, const soup::Entry& entry) {
        if (entry.is_summary)
            return intake_.problems.damage(entry.place + ": a summary is no reply; send the whole message");
        soup::Article article =
            soup::read_article(entry.article, {kind, soup::Source::user, entry.place, hub_.config.limits,
                                               intake_.problems, reader_.soup().assume_charset});
        article.set_author({reader_.user});
        if (is_retry_ && !article.has_date && article.message.id.empty())
            restore_old_id(article.message, entry.article);
        if (kind == soup::AreaKind::news)
            post(article);
        else
            mail(article);
    }

    static std::string quoted_subject(const soup::Article& article) {
        return '"' + article.message.utf8(article.message.subject) + '"';
    }

    void hold(const soup::Article& article, std::string_view area, const std::string& reason) {
        intake_.hold(area, article.message, reason);
        report_to_reader(fmt::format("{} is held for the sysop: {}", quoted_subject(article), reason));
    }

    // News has no addressee, but QWK and Fido readers look for their names: an answer is to its parent's author.
    core::Message with_addressee(soup::Article article, const hub::Area& area) {
        const auto parent = article.message.to.name == "All"
                                ? hub_.store.messages.find(area.key, article.message.parent)
                                : std::nullopt;
        if (parent && !parent->message.is_private)
            article.set_addressee({parent->message.utf8(parent->message.from.name)});
        return std::move(article.message);
    }

    void post(const soup::Article& article) {
        if (article.newsgroups.empty()) hold(article, "(none)", "it has no Newsgroups header");
        for (const std::string& name : article.newsgroups) {
            const hub::Area* area = newsgroups_.area(name);
            if (area == nullptr)
                intake_.hold(name, article.message, fmt::format("no area has the newsgroup name {}", name));
            else if (intake_.post(&reader_, *area, with_addressee(article, *area)) != Verdict::held)
                continue;
            report_to_reader(fmt::format("{} is held for the sysop: {} does not exist, or you may not post there",
                                         quoted_subject(article), name));
        }
    }

    void mail(const soup::Article& article) {
        if (article.recipients.empty()) hold(article, "", "it has no To header");
        for (const soup::Mailbox& recipient : article.recipients) {
            const auto party = addresses_.party_of(recipient);
            soup::Article copy = article;
            copy.set_addressee(party.value_or(core::Party{recipient.name, core::EmailAddress{recipient.address}}));
            const auto* email = party ? std::get_if<core::EmailAddress>(&party->address) : nullptr;
            const bool is_valid = party && (email == nullptr || soup::is_plain_address(email->text));
            const NetmailResult result =
                is_valid ? intake_.netmail(&reader_, std::move(copy.message))
                         : intake_.bounce(&reader_, std::move(copy.message), "that is no valid address");
            if (result.verdict != Verdict::bounced && result.verdict != Verdict::held) continue;
            report_to_reader(
                fmt::format("{} to {} is refused: {}", quoted_subject(article), recipient.address, result.reason));
        }
    }

    Hub& hub_;
    const hub::Link& reader_;
    bool is_retry_;
    Intake& intake_;
    LinkState state_;
    Newsgroups newsgroups_;
    soup::AddressBook addresses_;
};

}  // namespace

void read_reply_packet(Hub& hub, const Arrival& arrival, const core::Contents& packet, Intake& intake) {
    if (packet.find("REPLIES") == nullptr && packet.find("AREAS") != nullptr)
        throw core::BadInput(
            "this is a message packet (it has AREAS); a reader sends reply packets, which have REPLIES");
    if (packet.find("REPLIES") == nullptr && packet.find("COMMANDS") == nullptr)
        throw core::BadInput("this is no SOUP reply packet: it has neither REPLIES nor COMMANDS");
    if (packet.find("AREAS") != nullptr) intake.problems.warn("AREAS: a reader's message areas are not imported");
    ReplyPacket(hub, arrival, intake).read(packet);
}

}  // namespace toss::soup_links
