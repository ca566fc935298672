#include "toss/links/soup/reader_commands.hpp"

#include <set>

#include "core/os/folder.hpp"
#include "soup/article/message_ids.hpp"
#include "toss/links/soup/link_state.hpp"
#include "toss/links/soup/names.hpp"
#include "toss/links/soup/shared_files.hpp"
#include "toss/rules/delivery_rules.hpp"
#include "toss/rules/subscriptions.hpp"

namespace toss::soup_links {
namespace {

class ReaderCommands {
public:
    ReaderCommands(Hub& hub, const hub::Link& reader)
        : hub_(hub),
          reader_(reader),
          state_(hub, reader),
          newsgroups_(hub.roster, reader),
          subscriptions_(hub, reader) {}

    void obey(const soup::Commands& commands, const core::Contents& packet) {
        for (const std::string& mistake : commands.mistakes) state_.add_error(mistake);
        state_.set_preferences(commands);
        if (commands.list && commands.list != soup::ListWish::never) state_.add_list();
        for (const soup::Subscription& wish : commands.subscriptions) change(wish);
        catch_up(commands);
        for (const soup::SendMe& request : commands.send_me) send(request);
        for (const soup::Put& put : commands.puts) {
            const auto refusal = put_file(hub_.config, reader_, packet, put);
            if (refusal) state_.add_error(*refusal);
            hub_.log.write(fmt::format("{}: {}", reader_.name, refusal.value_or("put " + put.file)));
        }
        for (const soup::Get& get : commands.gets) request_file(get);
    }

private:
    // A restricted area is answered like one that does not exist.
    const hub::Area* area_for(std::string_view verb, const std::string& name) {
        const hub::Area* area = newsgroups_.area(name);
        if (area != nullptr && hub_.roster.may_join(reader_, *area)) return area;
        state_.add_error(fmt::format("{} {}: there is no such area; the command \"list\" shows them all", verb, name));
        return nullptr;
    }

    void change(const soup::Subscription& wish) {
        const hub::Area* area = area_for(wish.is_wanted ? "subscribe" : "unsubscribe", wish.area);
        if (area == nullptr) return;
        if ((wish.is_wanted ? subscriptions_.subscribe(*area) : subscriptions_.unsubscribe(*area)) != Change::done)
            return;
        hub_.log.write(
            fmt::format("{} {} {}", reader_.name, wish.is_wanted ? "subscribed to" : "unsubscribed from", area->tag));
    }

    void catch_up(const soup::Commands& commands) {
        std::set<const hub::Area*> areas;
        for (const std::string& name : commands.catch_up) areas.insert(area_for("catchup", name));
        areas.erase(nullptr);
        if (commands.catch_up_all) {
            for (const hub::Area* area : subscriptions_.subscribed()) areas.insert(area);
        }
        for (const hub::Area* area : areas) subscriptions_.set_pointer(*area, subscriptions_.last(*area, 0));
    }

    // A selector is the message's number in its area. Its Message-ID will do too.
    std::optional<hub::StoredMessage> selected(const hub::Area& area, const std::string& selector) {
        const auto number = core::parse_number<std::int64_t>(selector);
        auto stored = number ? hub_.store.messages.find(area.key, hub::MessageNumber{*number})
                             : hub_.store.messages.find(area.key, soup::parse_id(selector));
        if (stored && !hub_.rules().decide(*stored, reader_.key, Occasion::rescan).is_to_be_queued())
            return std::nullopt;
        return stored;
    }

    void send(const soup::SendMe& request) {
        const hub::Area* area = area_for("sendme", request.area);
        if (area == nullptr) return;
        if (!queued_) {
            queued_.emplace();
            for (const hub::Entry entry : hub_.store.queue.of(reader_.key)) queued_->insert(entry.message);
        }
        for (const std::string& selector : request.selectors) {
            const auto stored = selected(*area, selector);
            if (!stored) {
                state_.add_error(
                    fmt::format("sendme {} {}: there is no such message; it may have expired", request.area, selector));
                continue;
            }
            hub_.store.requests.set_wanted_whole(reader_.key, stored->key, true);
            if (queued_->insert(stored->key).second) hub_.store.queue.add(reader_.key, {stored->key, true});
        }
    }

    void request_file(const soup::Get& get) {
        const auto path = shared_path(hub_.config, get.file);
        const auto refuse = [&](std::string_view why) {
            state_.add_error(fmt::format("get {}: refused, {}", get.file, why));
        };
        if (!path)
            refuse("that is no name for a file within the hub's files");
        else if (!core::file_info(*path))
            refuse("there is no such file");
        else if (!state_.add_file(get))
            refuse("too many files are asked for at once");
    }

    Hub& hub_;
    const hub::Link& reader_;
    LinkState state_;
    Newsgroups newsgroups_;
    Subscriptions subscriptions_;
    std::optional<std::set<hub::MessageKey>> queued_;
};

}  // namespace

std::vector<std::string> supported_commands(const hub::Link& reader) {
    std::vector<std::string> names{"subscribe", "unsubscribe", "catchup",   "list",      "sendme",
                                   "mail",      "deletemail",  "mailindex", "newsindex", "get"};
    if (reader.soup().may_put) names.emplace_back("put");
    return names;
}

void obey_reader(Hub& hub, const hub::Link& reader, const soup::Commands& commands, const core::Contents& packet) {
    ReaderCommands(hub, reader).obey(commands, packet);
}

}  // namespace toss::soup_links
