#include "soup/packet/packet_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "core/text/ascii.hpp"
#include "soup/article/mime.hpp"
#include "soup/packet/message_reader.hpp"

namespace soup {
namespace {

constexpr std::uint64_t longest_notice = std::uint64_t{64} << 10U;

bool is_standard_name(std::string_view name) {
    return core::iequals_any(name, {"AREAS", "REPLIES", "COMMANDS", "LIST", "ERRORS", "INFO"});
}

// The entries of an index of any type, in order.
class IndexReader {
public:
    IndexReader(const core::Member* member, IndexType type, core::Severity if_unreadable, core::Problems& problems)
        : type_(type), if_unreadable_(if_unreadable), problems_(problems) {
        if (member != nullptr && is_overview(type)) lines_.emplace(*member);
        if (member != nullptr && type == IndexType::offsets) records_.emplace(member->bytes);
    }

    std::optional<Overview> next() {
        if (records_) {
            const auto record = core::read_record<OffsetRecord>(records_->take(sizeof(OffsetRecord)));
            if (record) return Overview{.offset = record->offset.value(), .bytes = record->bytes.value()};
        }
        while (const auto line = lines_ ? lines_->next(problems_) : std::nullopt) {
            if (auto overview = Overview::parse(*line, type_)) return overview;
            problems_.add({if_unreadable_, lines_->place() + ": not an overview line; skipped"});
        }
        return std::nullopt;
    }

    [[nodiscard]] bool has_overviews() const { return lines_.has_value(); }
    [[nodiscard]] std::string place() const { return lines_->place(); }

private:
    IndexType type_;
    core::Severity if_unreadable_;
    core::Problems& problems_;
    std::optional<TextLines> lines_;
    std::optional<core::Cursor> records_;
};

class EntryReader {
public:
    EntryReader(const core::Contents& contents, const core::Limits& limits, core::Problems& problems,
                const std::function<void(const Area&, Entry&)>& take)
        : limits_(limits), problems_(problems), take_(take) {
        for (const core::Member& member : contents.members) members_.emplace(core::upper(member.name), &member);
    }

    void read_listing(const core::Member& member, Listing listing) {
        TextLines lines(member);
        while (const auto text = lines.next(problems_)) {
            const auto line = AreaLine::parse(*text);
            if (!line) {
                problems_.damage(lines.place() + ": expected a prefix, a name and an encoding with TABs between");
            } else if (!is_new(*line)) {
                problems_.warn(fmt::format("{}: prefix {} is listed twice; read once", lines.place(), line->prefix));
            } else if (const auto area = area_of(*line, listing, lines.place())) {
                read_area(*area, *line, lines.place());
            }
        }
    }

    // Mail in a file that no line names would otherwise go with the packet, unseen.
    void note_unlisted(const core::Contents& contents) {
        for (const core::Member& member : contents.members) {
            const std::string name = core::upper(member.name);
            if (!name.ends_with(".MSG") || member.bytes.size() == 0) continue;
            if (listed_.contains(name) && find(name) == &member) continue;
            problems_.damage(member.name + ": no line of AREAS or REPLIES leads to this file; skipped");
        }
    }

private:
    [[nodiscard]] const core::Member* find(const std::string& name) const {
        const auto found = members_.find(core::upper(name));
        return found == members_.end() ? nullptr : found->second;
    }

    bool is_new(const AreaLine& line) {
        if (find(line.prefix + ".MSG") == nullptr && find(line.prefix + ".IDX") == nullptr) return true;
        return listed_.insert(core::upper(line.prefix) + ".MSG").second;
    }

    std::optional<Area> area_of(const AreaLine& line, Listing listing, const std::string& place) {
        auto encoding = Encoding::parse(line.letters);
        if (!encoding) {
            problems_.damage(fmt::format("{}: {} has the unknown message type '{}'; skipped (known: u m M b B i)",
                                         place, line.name, line.letters[0]));
            return std::nullopt;
        }
        if (line.letters.size() > 1 && !parse_index_type(line.letters.substr(1, 1))) {
            problems_.warn(fmt::format("{}: {} has the unknown index type '{}'; read without its index", place,
                                       line.name, line.letters[1]));
        }
        if (listing == Listing::replies) {
            if (!core::iequals_any(line.name, {"mail", "news"})) {
                problems_.damage(
                    fmt::format("{}: the reply kind '{}' is neither mail nor news; skipped", place, line.name));
                return std::nullopt;
            }
            encoding->kind = core::iequals(line.name, "mail") ? AreaKind::mail : AreaKind::news;
        }
        return Area{line.name, *encoding, line.description};
    }

    void read_area(const Area& area, const AreaLine& line, const std::string& place) {
        const bool has_messages = area.encoding.messages != MessageType::index_only;
        const core::Member* messages = has_messages ? find(line.prefix + ".MSG") : nullptr;
        const core::Member* index_file = find(line.prefix + ".IDX");
        if (has_messages && messages == nullptr && line.count != 0U) {
            problems_.damage(
                fmt::format("{}: the packet lacks {}.MSG; ask the sender for it again", place, line.prefix));
        }
        if (area.encoding.index != IndexType::none && index_file == nullptr) {
            problems_.warn(fmt::format("{}: the packet lacks {}.IDX", place, line.prefix));
        }
        IndexReader index(index_file, area.encoding.index,
                          has_messages ? core::Severity::warning : core::Severity::damage, problems_);
        std::optional<Overview> ahead = next_with_text(area, index);
        if (messages == nullptr) {
            while (ahead) ahead = next_with_text(area, index);
            return;
        }

        bool index_agrees = true;
        std::uint64_t count = 0;
        MessageReader reader(*messages, area.encoding.messages, limits_, problems_);
        while (auto message = reader.next()) {
            Entry entry{fmt::format("{}, offset {}", messages->name, message->offset), std::move(message->text)};
            std::optional<Overview> own;
            // MMDF offsets may or may not count the LF after the separator, so an entry need only come before the end.
            const bool is_indexed = ahead && ahead->offset < message->end;
            if (is_indexed) own = std::exchange(ahead, std::nullopt);
            if (own && !own->selector.empty()) {
                entry.is_summary = true;
                entry.selector = own->selector;
            }
            ++count;
            take_(area, entry);
            if (is_indexed) ahead = next_with_text(area, index);
            index_agrees = index_agrees && is_indexed;
        }
        // With an overview, the count may include summaries.
        if (count < line.count.value_or(0) && !index.has_overviews())
            problems_.warn(fmt::format("{}: {} should hold {}, but holds {}", place, messages->name,
                                       core::counted(*line.count, "message"), count));
        if (index_file != nullptr && area.encoding.index != IndexType::none && (!index_agrees || ahead)) {
            problems_.warn(fmt::format("{}: does not agree with {}; the messages were read without it",
                                       index_file->name, messages->name));
        }
        while (ahead) ahead = next_with_text(area, index);
    }

    // Hands out the summaries that have no text on the way.
    std::optional<Overview> next_with_text(const Area& area, IndexReader& index) {
        while (auto overview = index.next()) {
            if (overview->bytes != 0 && area.encoding.messages != MessageType::index_only) return overview;
            if (!index.has_overviews()) continue;
            Entry entry{index.place(), overview->as_article(), true, overview->selector};
            take_(area, entry);
        }
        return std::nullopt;
    }

    const core::Limits& limits_;
    core::Problems& problems_;
    const std::function<void(const Area&, Entry&)>& take_;
    std::map<std::string, const core::Member*> members_;
    std::set<std::string> listed_;
};

}  // namespace

bool is_packet(const core::Contents& contents) {
    return std::ranges::any_of(contents.members,
                               [](const core::Member& member) { return is_standard_name(member.name); });
}

std::string_view file_name(Listing listing) {
    return listing == Listing::areas ? "AREAS" : "REPLIES";
}

void read_entries(const core::Contents& contents, Listing listing, const core::Limits& limits, core::Problems& problems,
                  const std::function<void(const Area&, Entry&)>& take) {
    EntryReader reader(contents, limits, problems, take);
    if (const core::Member* member = contents.find(file_name(listing))) reader.read_listing(*member, listing);
    const Listing other = listing == Listing::areas ? Listing::replies : Listing::areas;
    if (contents.find(file_name(other)) == nullptr) reader.note_unlisted(contents);
}

std::vector<const core::Member*> extra_files(const core::Contents& contents, const Commands& commands) {
    std::set<std::string> put;
    for (const Put& each : commands.puts) put.insert(core::upper(each.member));
    std::vector<const core::Member*> extra;
    for (const core::Member& member : contents.members) {
        const bool is_first = is_standard_name(member.name) && contents.find(member.name) == &member;
        if (!is_first && !core::iends_with(member.name, ".MSG") && !core::iends_with(member.name, ".IDX") &&
            !put.contains(core::upper(member.name)))
            extra.push_back(&member);
    }
    return extra;
}

Commands read_commands(const core::Contents& contents, const core::Limits& limits, core::Problems& problems) {
    const core::Member* member = contents.find("COMMANDS");
    return member == nullptr ? Commands{} : Commands::read(*member, limits, problems);
}

void read_list(const core::Contents& contents, core::Problems& problems, const std::function<void(ListLine&)>& take) {
    const core::Member* member = contents.find("LIST");
    if (member == nullptr) return;
    TextLines lines(*member);
    while (const auto text = lines.next(problems)) {
        if (auto line = ListLine::parse(*text)) {
            take(*line);
        } else {
            problems.warn(lines.place() + ": expected a name and a known encoding with a TAB between; skipped");
        }
    }
}

std::string read_notice(const core::Contents& contents, std::string_view name) {
    const core::Member* member = contents.find(name);
    if (member == nullptr) return {};
    std::string text = guess_utf8(member->bytes.read(0, longest_notice));
    std::erase_if(text, [](char c) { return c == '\r' || c == '\x1a' || c == '\0'; });
    return text;
}

}  // namespace soup
