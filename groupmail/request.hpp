// File requests as FTS-0006 has them, and the SRIF file (FSC-0086) by which a mailer hands them to a program.
#pragma once

#include "core/address.hpp"
#include "groupmail/file_name.hpp"

namespace groupmail {

// A line of a .REQ file: "name[ !password][ +time]".
struct Request {
    std::string pattern;
    std::optional<core::Instant> newer_than;
    std::optional<core::Instant> not_newer_than;

    // "ID.*", for all that is newer than `time`, or for everything.
    static Request update(const core::GroupId& id, std::optional<core::Instant> time);

    // The pattern is only ever matched against names, never opened.
    [[nodiscard]] bool wants(const GroupFile& file) const;
    [[nodiscard]] std::string str() const;
    friend bool operator==(const Request&, const Request&) = default;
};

// Lines may end in CR, LF or both. Passwords are passed over: a session's own password decides.
std::vector<Request> parse_requests(std::string_view text);

// A .REQ file's text with `request` in place of any earlier one for the same pattern. Other lines stay.
std::string with_request(std::string_view text, const Request& request);

struct Srif {
    std::vector<core::FidoAddress> callers;
    bool is_protected = false;  // the caller gave its password
    core::Path request_list;
    core::Path response_list;

    // Throws BadInput, naming `file_name`, if it lacks either list.
    static Srif parse(std::string_view text, std::string_view file_name);
};

// The response list that has the mailer send these files in this order, and keep them.
std::string format_response(const std::vector<core::Path>& files);

}  // namespace groupmail
