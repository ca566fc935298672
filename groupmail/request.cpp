#include "groupmail/request.hpp"

#include <algorithm>

#include "core/error.hpp"

namespace groupmail {

fido::FileRequest update_request(const core::GroupId& id, std::optional<core::Instant> time) {
    return {.name = id.str() + ".*", .newer_than = std::max(time.value_or(core::Instant()), core::Instant())};
}

bool asks_for(const fido::FileRequest& request, const GroupFile& file) {
    if (request.newer_than && file.stamp() <= *request.newer_than) return false;
    if (request.not_newer_than && file.stamp() > *request.not_newer_than) return false;
    return core::matches_glob(request.name, file.info.name());
}

Srif Srif::parse(std::string_view text, std::string_view file_name) {
    Srif srif;
    while (!text.empty()) {
        std::string_view value = core::trim(core::take_until(text, '\n'));
        const std::string keyword = core::lower(core::take_word(value));
        if (keyword == "requestlist") srif.request_list = std::string(value);
        if (keyword == "responselist") srif.response_list = std::string(value);
        if (keyword == "remotestatus") srif.is_protected = core::iequals(value, "PROTECTED");
        if (keyword != "aka") continue;
        if (auto address = core::FidoAddress::parse(value)) srif.callers.push_back(std::move(*address));
    }
    if (srif.request_list.empty() || srif.response_list.empty()) {
        throw core::BadInput(
            fmt::format("{}: no {} line; give the SRIF file that the mailer writes (*S in binkd's exec line)",
                        file_name, srif.request_list.empty() ? "RequestList" : "ResponseList"));
    }
    return srif;
}

std::string format_response(const std::vector<core::Path>& files) {
    std::string text;
    for (const core::Path& file : files) text += '+' + file.string() + '\n';
    return text;
}

}  // namespace groupmail
