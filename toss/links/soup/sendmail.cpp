// The built-in link "(sendmail)": each mail is committed as a file, and published by giving it to the program.
// A crash between the program's exit and the file's removal sends that mail again, under the same Message-ID.
#include <sysexits.h>

#include "core/os/process.hpp"
#include "soup/article/article_writer.hpp"
#include "toss/export/outbox.hpp"
#include "toss/import/intake.hpp"
#include "toss/links/adapter.hpp"
#include "toss/links/soup/names.hpp"

namespace toss::soup_links {
namespace {

constexpr core::Days longest_wait{5};

// msmtp gives these statuses for passing trouble too: when the server answers 4xx, and when it cannot find the server.
bool is_refused_for_good(int status, std::string_view said) {
    return (status == EX_DATAERR || status == EX_NOUSER || status == EX_NOHOST) &&
           !core::matches_glob("*server message: 4*", said) && !core::matches_glob("*cannot locate host*", said);
}

// Each output file's note has three lines: the message's key, the sender and the recipient.
class SendmailOutbox final : public Outbox {
public:
    SendmailOutbox(const hub::Config& config, OutputBatch& batch)
        : folder_(config.paths.database.parent_path() / "sendmail"), addresses_(address_book(config)), batch_(batch) {}

    bool add(Delivery& delivery) override {
        constexpr std::size_t max_in_a_run = 1000;
        if (batch_.files().size() == max_in_a_run) return false;
        const core::Message& message = delivery.message();
        const std::int64_t key = hub::raw(delivery.stored.key);
        const std::string sender =
            addresses_.mailbox_of({message.utf8(message.from.name), message.from.address}).address;
        OutputFile& output = batch_.start(folder_ / fmt::format("{}.eml", key),
                                          fmt::format("{}\n{}\n{}", key, sender, core::to_string(message.to.address)));
        output.file().write(soup::write_article(message, "", {addresses_, std::nullopt, true}));
        output.record(delivery);
        output.close();
        return true;
    }

    void finish() override {}

private:
    core::Path folder_;
    soup::AddressBook addresses_;
    OutputBatch& batch_;
};

class SendmailAdapter final : public Adapter {
public:
    using Adapter::Adapter;

    [[nodiscard]] std::string_view name() const override { return "sendmail"; }

    std::unique_ptr<Outbox> open(const hub::Link& /*link*/, OutputBatch& batch) override {
        return std::make_unique<SendmailOutbox>(hub_.config, batch);
    }

    [[nodiscard]] bool publishes_in_order() const override { return false; }

    bool publish(const hub::Link& link, hub::Staged& staged) override {
        if (!core::path_exists(staged.temporary)) return true;
        std::string_view recipient = staged.note;
        const hub::MessageKey key{core::parse_number<std::int64_t>(core::take_until(recipient, '\n')).value()};
        const std::string_view sender = core::take_until(recipient, '\n');
        const core::Instant first_try = hub_.store.packets.find(staged.packet).value().time;
        if (const auto refusal = send(staged.temporary, sender, recipient, core::now() - first_try >= longest_wait))
            bounce(link, key, staged.temporary, *refusal);
        core::remove_file(staged.temporary);
        core::sync_folder(staged.temporary.parent_path());
        return true;
    }

private:
    // Returns why this mail can never go. Throws TryLater for any other failure, unless this is its last try.
    std::optional<std::string> send(const core::Path& file, std::string_view sender, std::string_view recipient,
                                    bool is_last_try) const {
        if (!soup::is_plain_address(recipient)) return fmt::format("{} is no valid address", recipient);
        const hub::Config& config = hub_.config;
        if (config.soup.sendmail.empty())
            throw core::TryLater("Internet mail is waiting; set soup.sendmail to send it");
        core::Command command{config.soup.sendmail, config.paths.config.parent_path(), core::read_file(file),
                              std::chrono::seconds(config.limits.helper_seconds)};
        command.arguments.emplace_back("-i");
        // Omit -f for our placeholder domain, since mail servers refuse a sender whose domain does not exist.
        if (!sender.ends_with(".invalid"))
            command.arguments.insert(command.arguments.end(), {"-f", std::string(sender)});
        command.arguments.insert(command.arguments.end(), {"--", std::string(recipient)});

        const core::Exit exit = core::run(command);
        if (exit.ok()) return std::nullopt;
        const std::string said = core::one_line(soup::guess_utf8(core::trim(exit.errors)));
        if (is_refused_for_good(exit.status, said))
            return fmt::format("the mail system refused it with status {}: {}", exit.status, said);
        const std::string failure = fmt::format(
            "{} {}{}{}", config.soup.sendmail[0],
            exit.timed_out ? "ran past limits.helper_seconds" : fmt::format("ended with status {}", exit.status),
            said.empty() ? "" : ": ", said);
        if (is_last_try)
            return fmt::format("it could not be sent for {} days; the last time, {}", longest_wait.count(), failure);
        throw core::TryLater(fmt::format("{}; the mail for {} waits for the next run", failure, recipient));
    }

    // May be called again after a crash, so it first checks whether the bounce is already recorded.
    void bounce(const hub::Link& link, hub::MessageKey key, const core::Path& file, const std::string& reason) {
        if (hub_.store.outcomes.was_bounced(key)) return;
        Report report;
        hub::Store::Transaction transaction(hub_.store);
        const auto stored = hub_.store.messages.find(key);
        const bool is_returned = stored && Intake(hub_, report).return_stored(*stored, reason);
        hub_.store.outcomes.record(
            {link.key, is_returned ? hub::OutcomeKind::bounced : hub::OutcomeKind::withheld, reason, true}, {key});
        const core::Path copy = hub_.config.paths.bad / fmt::format("{}.eml", hub::raw(key));
        if (!is_returned) core::copy_durably(file, copy);
        transaction.commit();
        hub_.log.write(
            fmt::format("Internet mail {}: {}", is_returned ? "was bounced" : "is kept as " + copy.string(), reason));
    }
};

}  // namespace

std::unique_ptr<Adapter> make_sendmail_adapter(Hub& hub) {
    return std::make_unique<SendmailAdapter>(hub);
}

}  // namespace toss::soup_links
