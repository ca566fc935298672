// What the SOUP tests share: packets in memory, and articles read with the default limits.
#pragma once

#include <utility>

#include "soup/article/article_reader.hpp"
#include "soup/article/article_writer.hpp"
#include "soup/packet/packet_writer.hpp"
#include "tests/support/scratch.hpp"

namespace tests {

using Members = std::vector<std::pair<std::string, std::string>>;

inline core::Contents contents_of(const Members& members) {
    core::Contents contents;
    for (const auto& [name, text] : members) contents.members.push_back({name, bytes(text)});
    return contents;
}

class MemoryArchive final : public core::ArchiveWriter {
public:
    void begin(std::string_view name) override { members.emplace_back(name, ""); }
    void write(std::string_view bytes) override { members.back().second += bytes; }
    void finish() override {}

    Members members;
};

struct ReadPacket {
    explicit ReadPacket(const Members& members, soup::Listing listing = soup::Listing::areas,
                        core::Limits limits = {}) {
        soup::read_entries(contents_of(members), listing, limits, problems,
                           [&](const soup::Area& area, soup::Entry& entry) {
                               areas.push_back(area);
                               articles.push_back(entry.article);
                               entries.push_back(entry);
                           });
        for (const core::Problem& problem : problems.list()) said += problem.text + '\n';
    }

    std::vector<soup::Area> areas;
    std::vector<soup::Entry> entries;
    std::vector<std::string> articles;
    core::Problems problems;
    std::string said;
};

struct ReadArticle : soup::Article {
    explicit ReadArticle(std::string_view raw, soup::AreaKind kind = soup::AreaKind::news,
                         soup::Source source = soup::Source::provider) {
        static_cast<soup::Article&>(*this) = soup::read_article(raw, {kind, source, "A.MSG", core::Limits{}, problems});
        text = message.utf8(message.body);
    }

    std::string text;
    core::Problems problems;
};

inline std::string written(const core::Message& message, std::string_view newsgroup = "general",
                           std::optional<core::Charset> charset = {}) {
    return soup::write_article(message, newsgroup, {soup::AddressBook("hub.example"), charset});
}

inline bool has(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

}  // namespace tests
