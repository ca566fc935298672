#include "toss/links/inspection.hpp"

#include "soup/article/article_reader.hpp"
#include "soup/packet/packet_reader.hpp"

namespace toss::soup_links {
namespace {

void add_soup_facts(const core::Contents& contents, Inspection& inspection) {
    const auto add = [&](const char* name, std::string_view value) {
        if (!core::trim(value).empty()) inspection.facts.emplace_back(name, soup::guess_utf8(core::trim(value)));
    };
    const auto in_one_line = [](std::string_view text) {
        return fmt::format("{}", fmt::join(core::split(core::trim(text), '\n'), "; "));
    };
    add("commands",
        core::one_line(in_one_line(soup::read_commands(contents, inspection.limits, inspection.problems).str())));
    add("info", in_one_line(soup::read_notice(contents, "INFO")));
    add("errors", in_one_line(soup::read_notice(contents, "ERRORS")));
    std::uint64_t listed = 0;
    std::uint64_t subscribed = 0;
    soup::read_list(contents, inspection.problems, [&](const soup::ListLine& line) {
        ++listed;
        subscribed += line.is_subscribed ? 1 : 0;
    });
    if (listed > 0) add("list", fmt::format("{} areas, {} subscribed", listed, subscribed));
}

}  // namespace

bool inspect(const core::Contents& contents, Inspection& inspection) {
    // A QWK packet may carry a bulletin named INFO or LIST.
    if (!contents.is_archive || !soup::is_packet(contents) || contents.find("MESSAGES.DAT") != nullptr ||
        contents.find("CONTROL.DAT") != nullptr)
        return false;
    const bool is_reply = contents.find("AREAS") == nullptr &&
                          (contents.find("REPLIES") != nullptr || contents.find("COMMANDS") != nullptr);
    inspection.format = is_reply ? "soup-reply" : "soup";
    add_soup_facts(contents, inspection);
    std::uint64_t summaries = 0;
    for (const soup::Listing listing : {soup::Listing::areas, soup::Listing::replies}) {
        if (contents.find(soup::file_name(listing)) == nullptr) continue;
        soup::read_entries(
            contents, listing, inspection.limits, inspection.problems, [&](const soup::Area& area, soup::Entry& entry) {
                const soup::Article article = soup::read_article(
                    entry.article,
                    {area.encoding.kind, soup::Source::provider, entry.place, inspection.limits, inspection.problems});
                std::optional<std::string> name;
                if (area.encoding.kind == soup::AreaKind::news)
                    name = listing == soup::Listing::areas ? soup::guess_utf8(area.name)
                                                           : fmt::format("{}", fmt::join(article.newsgroups, ","));
                summaries += entry.is_summary ? 1 : 0;
                inspection.show({article.message, std::nullopt, name});
            });
    }
    if (summaries > 0) inspection.facts.emplace_back("summaries", std::to_string(summaries));
    return true;
}

}  // namespace toss::soup_links
