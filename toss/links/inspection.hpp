// Shows the contents of a mail file, without opening a hub.
#pragma once

#include <functional>
#include <variant>

#include "core/archive/archive_reader.hpp"
#include "core/mail/message.hpp"

namespace toss {

struct Inspected {
    const core::Message& message;
    std::optional<core::Conference> conference;
    std::optional<std::string> area;  // a tag, a GroupMail ID or a newsgroup
};

struct AllConferences {};

struct Inspection {
    std::string name;  // of the file
    core::Limits limits;
    std::function<void(const Inspected&)> show;

    // What the format's inspector fills in.
    std::string format;  // qwk, rep, fido-packet, fido-bundle, fido-msg, groupmail, soup or soup-reply
    std::variant<std::monostate, AllConferences, std::vector<core::Conference>> net_status;
    std::vector<std::pair<std::string, std::string>> facts;  // about the file, in UTF-8; never a password
    core::Problems problems;
};

}  // namespace toss
