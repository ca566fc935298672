// The COMMANDS file. Reading keeps the last command on each item and ignores those that it does not know.
#pragma once

#include "core/archive/archive_reader.hpp"
#include "soup/packet/encoding.hpp"

namespace soup {

enum class ListWish : std::uint8_t { once, always, never };

struct Subscription {
    std::string area;
    bool is_wanted = true;
    friend bool operator==(const Subscription&, const Subscription&) = default;
};

struct SendMe {
    std::string area;
    std::vector<std::string> selectors;
    friend bool operator==(const SendMe&, const SendMe&) = default;
};

struct Get {
    std::string file;
    std::string put_name;
    friend bool operator==(const Get&, const Get&) = default;
};

struct Put {
    std::string member;
    std::string file;
    friend bool operator==(const Put&, const Put&) = default;
};

struct Commands {
    std::string version;
    std::optional<core::LocalTime> date;
    std::string hostname;
    std::string software;
    std::vector<std::string> supported;

    std::vector<Subscription> subscriptions;
    bool catch_up_all = false;
    std::vector<std::string> catch_up;
    std::optional<ListWish> list;
    std::vector<SendMe> send_me;
    std::optional<bool> mail;
    std::optional<bool> delete_mail;
    std::optional<IndexType> mail_index;
    std::optional<IndexType> news_index;
    std::vector<Get> gets;
    std::vector<Put> puts;

    // A sentence for each known command whose argument made no sense. Not written.
    std::vector<std::string> mistakes;

    // Throws BadInput if there are more commands and selectors than `limits.members`.
    static Commands read(const core::Member& member, const core::Limits& limits, core::Problems& problems);
    [[nodiscard]] std::string str() const;
    friend bool operator==(const Commands&, const Commands&) = default;
};

}  // namespace soup
