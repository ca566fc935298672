// Update requests for group files, and the SRIF file (FSC-0086) by which a mailer hands them to a program.
#pragma once

#include "core/mail/address.hpp"
#include "fido/file_request.hpp"
#include "groupmail/file_name.hpp"

namespace groupmail {

// "ID.*", for all that is newer than `time`, or for everything.
fido::FileRequest update_request(const core::GroupId& id, std::optional<core::Instant> time);

// The request's name is only ever matched against the file's, never opened.
bool asks_for(const fido::FileRequest& request, const GroupFile& file);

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
