#include <unistd.h>

#include "core/os/folder.hpp"
#include "core/os/scratch.hpp"
#include "core/text/text_file.hpp"
#include "tools/qwkhub/area_selection.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"
#include "admin/trace.hpp"
#include "toss/import/intake.hpp"

namespace tools {
namespace {

struct PostOptions {
    std::string area, from, to, subject, reply_to, charset;
    std::vector<std::string> attachments;
    bool is_private = false;
};

std::string read_post_text(const hub::Config& config, const std::string& charset_name) {
    const auto charset = chosen_charset(charset_name);
    if (::isatty(STDIN_FILENO) == 1) print_error("type the text, then Ctrl-D");
    std::string bytes;
    std::array<char, 16384> block{};
    while (const std::size_t count = std::fread(block.data(), 1, block.size(), stdin)) {
        if (bytes.append(block.data(), count).size() > config.limits.message_bytes)
            throw core::UsageError(
                fmt::format("the text is over the limit of {} (limits.message_bytes)", config.limits.message_bytes));
    }
    if (std::ferror(stdin) != 0) core::throw_errno("read standard input");
    if (charset && charset != core::Charset::utf8) bytes = core::to_utf8(bytes, *charset);
    try {
        return core::decode_text_file(bytes, "standard input", std::nullopt);
    } catch (const core::UsageError& error) {
        throw core::UsageError(fmt::format("{}, or give --charset", error.what()));
    }
}

std::string post_field(std::string_view option, const std::string& value) {
    if (!core::is_utf8(value)) throw core::UsageError(fmt::format("{} is not UTF-8", option));
    return std::string(core::trim(core::one_line(value)));
}

std::vector<core::Attachment> read_attachments(const std::vector<std::string>& files, const core::Limits& limits) {
    std::vector<core::Attachment> attachments;
    std::uint64_t total = 0;
    for (const std::string& file : files) {
        const auto info = core::file_info(file);
        if (!info) throw core::UsageError("--attach: there is no file " + file);
        if ((total += info->size) > limits.attachment_bytes)
            throw core::UsageError(fmt::format("--attach: the files are over the limit of {} (limits.attachment_bytes)",
                                               limits.attachment_bytes));
        attachments.push_back({core::safe_file_name(info->name()), core::read_file(file)});
    }
    return attachments;
}

core::Ids parent_named(toss::Hub& hub, const std::string& id) {
    core::Ids parent = id.starts_with('<') && id.ends_with('>') ? core::Ids{id, {}} : core::Ids{{}, id};
    parent.to_native();
    if (!hub.store.history.with_id(parent).empty()) return parent;
    for (const hub::MessageKey key : admin::find_messages(hub, id)) {
        if (const auto stored = hub.store.messages.find(key)) return stored->message.id;
    }
    throw core::UsageError(fmt::format("--reply-to: no message here has the ID {}", id));
}

// The text may be long in coming, so the hub is opened anew once it is there. What can be refused before it, is.
std::string read_text_for(const Invocation& invocation, const PostOptions& options) {
    const toss::Hub hub(load_config(invocation));
    if (!options.area.empty()) static_cast<void>(hub.roster.need_area(options.area));
    return read_post_text(hub.config, options.charset);
}

Status post_message(const Invocation& invocation, const PostOptions& options) {
    if (options.area.empty() && options.to.empty())
        throw core::UsageError("give --area TAG for a post, or --to NAME@ADDRESS for netmail");
    const std::string to = post_field("--to", options.to), from = post_field("--from", options.from);
    const std::string subject = post_field("--subject", options.subject);
    if (options.is_private && to.empty()) throw core::UsageError("a private post needs --to NAME");
    std::string text = read_text_for(invocation, options);

    toss::Hub hub(load_config(invocation));
    const toss::Lock lock(hub);
    hub::Store::Transaction transaction(hub.store);
    const hub::Area* area = options.area.empty() ? nullptr : &hub.roster.need_area(options.area);
    core::Message message =
        toss::compose(hub.config.identity, from.empty() ? hub.config.identity.sysop : from, subject, std::move(text));
    if (!to.empty()) message.to = area != nullptr ? core::Party{to, {}} : core::Party::parse(to);
    message.is_private = options.is_private;
    message.attachments = read_attachments(options.attachments, hub.config.limits);
    if (!options.reply_to.empty()) message.parent = parent_named(hub, post_field("--reply-to", options.reply_to));
    const std::string id = message.id.internet;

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
        const toss::NetmailResult result = intake.netmail(nullptr, std::move(message));
        if (result.link == nullptr) throw core::UsageError("--to: " + result.reason);
    }
    transaction.commit();
    hub.log.write(fmt::format("posted: {} in {}", id, area != nullptr ? area->tag.str() : "netmail"));
    for (const core::Problem& problem : intake.problems.list()) print_error("the post is stored, but " + problem.text);
    if (is_on_terminal()) print_line(fmt::format("Posted as {}. It leaves with the next toss.", id));
    return Status::done;
}

}  // namespace

void add_post(Command& program) {
    const auto options = std::make_shared<PostOptions>();
    program
        .add("post", "Post standard input in an area, or send it as netmail",
             "echo Hello | qwkhub post --area GENERAL --from \"Sam Keeper\" --subject Welcome\n"
             "qwkhub post --to \"Ann Lee@21:1/5\" --subject Rules < rules.txt")
        .take("--area", options->area, "The area's tag; without it the message is netmail")
        .take("--from", options->from, "The author; the sysop if not given")
        .take("--to", options->to, "The addressee; for netmail NAME@ADDRESS, or a name on this hub")
        .need("--subject", options->subject, "The subject")
        .take("--reply-to", options->reply_to, "The message that it answers, by any name that trace takes")
        .take("--charset", options->charset, "The character set of the input, if not UTF-8")
        .take("--attach", options->attachments, "A file to enclose for QWK readers; may be repeated")
        .flag("--private", options->is_private, "Make a post in an area private")
        .does([options](const Invocation& invocation) { return post_message(invocation, *options); });
}

}  // namespace tools
