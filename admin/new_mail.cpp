#include "admin/new_mail.hpp"

#include "admin/trace.hpp"
#include "toss/import/intake.hpp"

namespace admin {
namespace {

core::Ids parent_named(toss::Hub& hub, const std::string& id) {
    core::Ids parent = id.starts_with('<') && id.ends_with('>') ? core::Ids{id, {}} : core::Ids{{}, id};
    parent.to_native();
    if (!hub.store.history.with_id(parent).empty()) return parent;
    for (const hub::MessageKey key : find_messages(hub, id)) {
        if (const auto stored = hub.store.messages.find(key)) return stored->message.id;
    }
    throw core::UsageError(fmt::format("--reply-to: no message here has the ID {}", id));
}

}  // namespace

Posted post(toss::Hub& hub, Post post) {
    hub::Store::Transaction transaction(hub.store);
    const hub::Area* area = post.area.empty() ? nullptr : &hub.roster.need_area(post.area);
    const hub::Identity& identity = hub.config.identity;
    const std::string& to = post.to;
    core::Message message =
        toss::compose(identity, post.from.empty() ? identity.sysop : post.from, post.subject, std::move(post.text));
    if (!to.empty()) message.to = area != nullptr ? core::Party{to, {}} : core::Party::parse(to);
    message.is_private = post.is_private;
    message.attachments = std::move(post.attachments);
    if (!post.reply_to.empty()) message.parent = parent_named(hub, post.reply_to);
    Posted posted{message.id.internet};

    toss::Report report;
    toss::Intake intake(hub, report);
    if (area != nullptr) {
        if (intake.write(*area, std::move(message)) != toss::Verdict::admitted)
            throw core::UsageError(
                fmt::format("--to: a private answer to {} goes as netmail, and there is no route for it", to));
    } else {
        if (std::holds_alternative<std::monostate>(message.to.address) && to.find('@') != std::string::npos) {
            throw core::UsageError(
                fmt::format("--to: \"{}\" has no address such as Name@NODE, Name@21:1/100 or user@example.org", to));
        }
        // Without a commit, the bounce is undone too.
        const toss::NetmailResult result = intake.write(std::move(message));
        if (result.link == nullptr) throw core::UsageError("--to: " + result.reason);
    }
    transaction.commit();
    hub.log.write(fmt::format("posted: {} in {}", posted.id, area != nullptr ? area->tag.str() : "netmail"));
    for (const core::Problem& problem : intake.problems.list()) posted.warnings.push_back(problem.text);
    return posted;
}

std::vector<std::string> release_duplicates(toss::Hub& hub, const std::vector<std::string>& numbers) {
    toss::Report report;
    hub::Store::Transaction transaction(hub.store);
    std::vector<std::string> lines;
    for (const std::string& text : numbers) {
        const auto number = core::parse_number<std::int64_t>(text);
        auto copy = number ? hub.store.duplicates.take(hub::DuplicateKey{*number}) : std::nullopt;
        if (!copy) throw core::UsageError(fmt::format("\"{}\" is not a number from \"qwkhub duplicates list\"", text));
        if (copy->area != hub::AreaKey::netmail)
            static_cast<void>(hub.roster.need_area(hub.roster.name_of(copy->area)));
        toss::Intake intake(hub, report, copy->packet);
        const toss::Verdict verdict = intake.release(std::move(*copy));
        if (verdict == toss::Verdict::held)
            throw core::UsageError(
                fmt::format("duplicate {} cannot be released: {}", text, intake.tally().held_items.at(0).reason));
        const std::string name = short_name(hub, hub.store.messages.info(intake.tally().last).value());
        lines.push_back(
            fmt::format("duplicate {} as {}{}", text, name,
                        verdict == toss::Verdict::bounced ? ", which has no way and goes back to its author" : ""));
    }
    transaction.commit();
    for (const std::string& line : lines) hub.log.write("released: " + line);
    return lines;
}

}  // namespace admin
