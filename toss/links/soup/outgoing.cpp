// Writes the two kinds of SOUP packet.
#include <unistd.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <map>
#include <set>

#include "core/os/folder.hpp"
#include "soup/article/article_writer.hpp"
#include "soup/packet/packet_writer.hpp"
#include "toss/links/soup/cross_posts.hpp"
#include "toss/links/soup/link_state.hpp"
#include "toss/links/soup/names.hpp"
#include "toss/links/soup/packets.hpp"
#include "toss/links/soup/reader_commands.hpp"
#include "toss/links/soup/shared_files.hpp"
#include "toss/links/soup/threads.hpp"
#include "toss/rules/subscriptions.hpp"

namespace toss::soup_links {
namespace {

using Slot = soup::PacketWriter::Slot;

// Before compression; far below the 4 GiB that an index can address and the 2 GiB that a hub unpacks.
constexpr std::uint64_t largest_soup_packet = std::uint64_t{1} << 30U;

// What a message packet and a reply packet have in common.
class SoupOutbox : public Outbox {
public:
    void finish() final {
        if (count_ == 0 && pending_.empty()) return;
        const hub::Config& config = hub_.config;
        const auto archive = core::open_archive(link_.archiver, output().file(), config.limits, config.paths.scratch);
        packet_.write_to(*archive);
        write_other_members(*archive);
        archive->finish();
    }

    void commit() override { state_.clear_pending(); }

protected:
    SoupOutbox(Hub& hub, const hub::Link& link, OutputBatch& batch)
        : hub_(hub),
          link_(link),
          state_(hub, link),
          preferences_(state_.preferences()),
          pending_(state_.pending()),
          newsgroups_(hub.roster, link),
          packet_(link.is_reader() ? soup::Listing::areas : soup::Listing::replies, hub.config.paths.scratch),
          batch_(batch),
          addresses_(address_book(hub.config)) {}

    virtual void write_other_members(core::ArchiveWriter& archive) = 0;

    static bool is_mail(const Delivery& delivery) { return delivery.area == nullptr || delivery.message().is_private; }

    // `others` are the other areas of a cross-post.
    const std::string& article(Delivery& delivery, const std::vector<hub::MessageInfo>& others = {}) {
        std::string newsgroup = is_mail(delivery) ? "" : newsgroups_.name(*delivery.area);
        for (const hub::MessageInfo& other : others) newsgroup += ',' + newsgroups_.name(*hub_.roster.area(other.area));
        newsgroup = state_.spell_name(newsgroup);
        const std::string_view charset = link_.soup().charset ? core::charset_name(*link_.soup().charset) : "";
        const auto write = [&] {
            return soup::write_article(delivery.message(), newsgroup,
                                       {addresses_, link_.soup().charset, !link_.is_reader(), link_.is_reader(),
                                        is_mail(delivery) ? "" : threads_.ancestors_of(delivery.stored)});
        };
        return delivery.shared<std::string>(fmt::format("{} {} {}", link_.is_reader(), charset, newsgroup), write);
    }

    // Counts a message against the link's caps. False if it does not fit.
    bool admit(Delivery& delivery, std::size_t size) {
        const std::uint64_t max_bytes = lowest_cap({link_.max_bytes, largest_soup_packet});
        if (count_ > 0 && (count_ == link_.max_messages || packet_.size() + size > max_bytes)) return false;
        ++count_;
        output().record(delivery);
        return true;
    }

    OutputFile& output() {
        return batch_.files().empty() ? batch_.start(hub_.config.outgoing_packet(link_)) : batch_.files().front();
    }

    [[nodiscard]] soup::Commands header_commands() const {
        return {.version = "1.2",
                .date = core::LocalTime::at(core::now()),
                .hostname = core::convert(hub_.config.identity.name, core::Charset::utf8, core::Charset::ascii),
                .software = "qwkhub " QWKHUB_VERSION};
    }

    Hub& hub_;
    const hub::Link& link_;
    LinkState state_;
    const Preferences preferences_;
    const Pending pending_;
    const Newsgroups newsgroups_;
    soup::PacketWriter packet_;

private:
    OutputBatch& batch_;
    soup::AddressBook addresses_;
    Threads threads_{hub_.store};
    std::uint64_t count_ = 0;
};

class HostOutbox final : public SoupOutbox {
public:
    HostOutbox(Hub& hub, const hub::Link& link, OutputBatch& batch)
        : SoupOutbox(hub, link, batch), cross_posts_(hub, link) {}

    bool add(Delivery& delivery) override {
        if (cross_posts_.take_if_sent(delivery.stored.key)) {
            output().record(delivery);
            return true;
        }
        // Even when full, keep going until every copy covered by a cross-post in the packet has been recorded.
        if (is_full_) return cross_posts_.has_unrecorded();
        const auto others = is_mail(delivery) ? std::vector<hub::MessageInfo>{} : cross_posts_.others(delivery);
        if (!others) return true;
        const std::string& text = article(delivery, *others);
        is_full_ = !admit(delivery, text.size());
        if (is_full_) return cross_posts_.has_unrecorded();
        if (!is_mail(delivery)) cross_posts_.note_sent(delivery, *others);
        std::optional<Slot>& slot = is_mail(delivery) ? mail_ : news_;
        if (!slot) {
            slot = packet_.add_area(is_mail(delivery) ? soup::Area{"mail", preferences_.mail}
                                                      : soup::Area{"news", preferences_.news});
        }
        packet_.add(*slot, text);
        return true;
    }

private:
    void write_other_members(core::ArchiveWriter& archive) override {
        archive.add("COMMANDS", header_commands().str() + pending_.commands);
    }

    CrossPosts cross_posts_;
    bool is_full_ = false;
    std::optional<Slot> mail_;
    std::optional<Slot> news_;
};

class ReaderOutbox final : public SoupOutbox {
public:
    ReaderOutbox(Hub& hub, const hub::Link& link, OutputBatch& batch)
        : SoupOutbox(hub, link, batch), wanted_whole_(hub.store.requests.wanted_whole(link.key)) {
        for (const hub::Area* area : Subscriptions(hub, link).subscribed()) news_area(*area);
    }

    bool add(Delivery& delivery) override {
        if (is_mail(delivery)) return add_mail(delivery);
        const std::string& text = article(delivery);
        const NewsArea& area = news_area(*delivery.area);
        const bool is_wanted = wanted_whole_.contains(delivery.stored.key);
        const bool is_too_long = link_.soup().summary_over != 0 && text.size() > link_.soup().summary_over;
        const bool is_summary = (area.is_summarised || is_too_long) && !is_wanted;
        if (!admit(delivery, is_summary ? 0 : text.size())) return false;
        if (is_summary)
            packet_.add_summary(area.slot, text, std::to_string(hub::raw(delivery.stored.number)));
        else
            packet_.add(area.slot, text);
        if (is_wanted) sent_whole_.push_back(delivery.stored.key);
        return true;
    }

    void commit() override {
        SoupOutbox::commit();
        for (const hub::MessageKey key : sent_whole_) hub_.store.requests.set_wanted_whole(link_.key, key, false);
        for (const hub::Entry entry : mailbox_) hub_.store.queue.add(link_.key, entry);
    }

private:
    struct NewsArea {
        Slot slot;
        bool is_summarised;
    };

    [[nodiscard]] bool is_summarised(const hub::Area& area) const {
        return preferences_.news.messages == soup::MessageType::index_only ||
               std::ranges::any_of(link_.soup().summaries, [&](const std::string& pattern) {
                   return core::matches_glob(pattern, area.tag.str());
               });
    }

    // Summaries need an overview index, and articles requested with `sendme` need a message file.
    [[nodiscard]] soup::Encoding encoding_for(const hub::Area& area) const {
        soup::Encoding encoding = preferences_.news;
        if (encoding.messages == soup::MessageType::index_only) encoding.messages = soup::MessageType::rnews;
        if ((is_summarised(area) || link_.soup().summary_over != 0) && !soup::is_overview(encoding.index))
            encoding.index = soup::IndexType::overview;
        return encoding;
    }

    const NewsArea& news_area(const hub::Area& area) {
        if (const auto found = news_.find(area.key); found != news_.end()) return found->second;
        const Slot slot = packet_.add_area({area.newsgroup, encoding_for(area), area.title});
        return news_.emplace(area.key, NewsArea{slot, is_summarised(area)}).first->second;
    }

    // The queue is the reader's mailbox. `mail n` leaves mail in it unsent. `deletemail n` requeues sent mail as a
    // rescan: it is included in later packets, but does not trigger one or count against max_messages.
    bool add_mail(Delivery& delivery) {
        const bool is_netmail = delivery.area == nullptr;
        if (!preferences_.wants_mail) return true;
        const std::string& text = article(delivery);
        const bool was_sent = is_netmail && delivery.is_rescan;
        if (!was_sent && !admit(delivery, text.size())) return false;
        if (!mail_) mail_ = packet_.add_area({"Email", preferences_.mail, "Private mail"});
        packet_.add(*mail_, text);
        if (is_netmail && !was_sent && !preferences_.deletes_mail) mailbox_.add({delivery.stored.key, true});
        return true;
    }

    void write_list(core::ArchiveWriter& archive) const {
        archive.begin("LIST");
        for (const hub::Area& area : hub_.roster.areas()) {
            if (!hub_.roster.may_join(link_, area)) continue;
            soup::Encoding encoding = encoding_for(area);
            if (is_summarised(area)) encoding.messages = soup::MessageType::index_only;
            archive.write(
                soup::ListLine{area.newsgroup, encoding, hub_.roster.is_subscribed(link_, area), area.title}.str());
        }
    }

    // Null if the file is missing or unreadable, which must not stop the reader's mail.
    [[nodiscard]] static std::optional<core::Bytes> content_of(const std::optional<core::Path>& path) {
        if (!path || !core::file_info(*path) || ::access(path->c_str(), R_OK) != 0) return std::nullopt;
        return core::Bytes(core::File::open(*path));
    }

    void write_other_members(core::ArchiveWriter& archive) override {
        soup::Commands commands = header_commands();
        commands.supported = supported_commands(link_);
        std::string errors = pending_.errors;
        for (const auto& [name, put_name] : pending_.files) {
            if (const auto content = content_of(shared_path(hub_.config, name))) {
                commands.puts.push_back({fmt::format("{:03}.FIL", commands.puts.size() + 1), put_name});
                archive.add(commands.puts.back().member, *content);
            } else {
                errors += fmt::format("get {}: the file cannot be read\n", name);
            }
        }
        archive.add("COMMANDS", commands.str());
        if (!errors.empty()) archive.add("ERRORS", errors);
        if (pending_.list || preferences_.always_lists) write_list(archive);
        if (const auto info = content_of(hub_.config.soup.info))
            archive.add("INFO", boost::algorithm::replace_all_copy(info->read(0, hub_.config.limits.message_bytes),
                                                                   "\r\n", "\n"));
    }

    const std::set<hub::MessageKey> wanted_whole_;
    std::vector<hub::MessageKey> sent_whole_;
    std::map<hub::AreaKey, NewsArea> news_;
    std::optional<Slot> mail_;
    hub::Entries mailbox_;  // goes back on the queue
};

}  // namespace

std::unique_ptr<Outbox> open_packet(Hub& hub, const hub::Link& link, OutputBatch& batch) {
    if (link.is_reader()) return std::make_unique<ReaderOutbox>(hub, link, batch);
    return std::make_unique<HostOutbox>(hub, link, batch);
}

}  // namespace toss::soup_links
