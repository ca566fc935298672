#include <unistd.h>

#include "admin/new_mail.hpp"
#include "core/os/folder.hpp"
#include "core/os/scratch.hpp"
#include "core/text/text_file.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"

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

// The text may be long in coming, so the hub is opened anew once it is there. What can be refused before it, is.

void post_message(const Invocation& invocation, const PostOptions& options) {
    if (options.area.empty() && options.to.empty())
        throw core::UsageError("give --area TAG for a post, or --to NAME@ADDRESS for netmail");
    admin::Post post{options.area,
                     post_field("--to", options.to),
                     post_field("--from", options.from),
                     post_field("--subject", options.subject),
                     post_field("--reply-to", options.reply_to),
                     options.is_private};
    if (post.is_private && post.to.empty()) throw core::UsageError("a private post needs --to NAME");
    const hub::Config config = load_config(invocation);
    // Typing the text may take long. So a wrong area is refused before that, and the lock is taken after it.
    if (const toss::Hub hub(config); !post.area.empty()) static_cast<void>(hub.roster.need_area(post.area));
    post.text = read_post_text(config, options.charset);
    post.attachments = read_attachments(options.attachments, config.limits);

    toss::Writer writer(config);
    const toss::Lock lock = writer.lock();
    const admin::Posted posted = admin::post(writer.hub(), std::move(post));
    for (const std::string& warning : posted.warnings) print_error("the post is stored, but " + warning);
    if (is_on_terminal()) print_line(fmt::format("Posted as {}. It leaves with the next toss.", posted.id));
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
