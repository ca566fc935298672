#include "soup/packet/message_writer.hpp"

#include <fmt/format.h>

#include "core/text/ascii.hpp"
#include "soup/article/dates.hpp"
#include "soup/article/header.hpp"
#include "soup/packet/index.hpp"
#include "soup/packet/message_reader.hpp"

namespace soup {
namespace {

// MultiMail takes a "From " line for a separator only if a date ends it.
std::string envelope_line(std::string_view article) {
    core::Clock clock;
    while (const auto field = take_field(article)) {
        if (!core::iequals(field->name, "Date")) continue;
        clock = parse_date(field->value()).value_or(core::LocalTime{}).clock;
        break;
    }
    return fmt::format("From MAILER-DAEMON {}\n", format_mailbox_date(clock));
}

std::string as_mbox(std::string_view article) {
    std::string text = envelope_line(article);
    while (!article.empty()) {
        const std::string_view line = core::take_until(article, '\n');
        if (is_from_line_after_quotes(line)) text += '>';
        text.append(line).append("\n");
    }
    return text;
}

std::string as_mmdf(std::string_view article) {
    std::string text = envelope_line(article);  // Python's mailbox, like SCO's, wants one in MMDF too
    std::size_t run = 0;
    for (const char c : article) {
        run = c == mmdf_separator[0] ? run + 1 : 0;
        if (run == mmdf_separator.size()) {
            text += ' ';
            run = 1;
        }
        text += c;
    }
    if (!text.ends_with('\n')) text += '\n';
    return text;
}

Framed write_between(core::Sink& out, std::string_view before, std::string_view text, std::string_view after) {
    out.write(before);
    out.write(text);
    out.write(after);
    return {before.size(), text.size()};
}

}  // namespace

Framed write_message(core::Sink& out, MessageType type, std::string_view article) {
    switch (type) {
        case MessageType::rnews:
            return write_between(out, fmt::format("{} {}\n", rnews_mark, article.size()), article, "");
        case MessageType::mbox:
            return write_between(out, "", as_mbox(article), "\n");
        case MessageType::mmdf: {
            const std::string separator = std::string(mmdf_separator) + '\n';
            return write_between(out, separator, as_mmdf(article), separator);
        }
        case MessageType::binary_mail:
        case MessageType::binary_news:
            return write_between(out, core::record_bytes(Be32(static_cast<std::uint32_t>(article.size()))), article,
                                 "");
        case MessageType::index_only:
            break;
    }
    return {};
}

}  // namespace soup
