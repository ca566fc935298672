#include "groupmail/request.hpp"

#include "core/error.hpp"

namespace groupmail {
namespace {

std::vector<std::string_view> request_lines(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find_first_of("\r\n\x1a"));
        if (!core::trim(line).empty()) lines.push_back(core::trim(line));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
    }
    return lines;
}

}  // namespace

Request Request::update(const core::GroupId& id, std::optional<core::Instant> time) {
    return {id.str() + ".*", std::max(time.value_or(core::Instant()), core::Instant())};
}

bool Request::wants(const GroupFile& file) const {
    if (newer_than && file.stamp() <= *newer_than) return false;
    if (not_newer_than && file.stamp() > *not_newer_than) return false;
    return core::matches(pattern, file.info.name());
}

std::string Request::str() const {
    std::string line = pattern;
    if (newer_than) line += fmt::format(" +{}", core::to_unix(*newer_than));
    if (not_newer_than) line += fmt::format(" -{}", core::to_unix(*not_newer_than));
    return line;
}

std::vector<Request> parse_requests(std::string_view text) {
    std::vector<Request> requests;
    for (std::string_view line : request_lines(text)) {
        if (line.starts_with(';')) continue;
        Request& request = requests.emplace_back(Request{std::string(core::take_word(line))});
        for (const std::string_view word : core::words(line)) {
            const auto seconds = core::parse_number<std::int64_t>(word.substr(1));
            if (seconds && word[0] == '+') request.newer_than = core::from_unix(*seconds);
            if (seconds && word[0] == '-') request.not_newer_than = core::from_unix(*seconds);
        }
    }
    return requests;
}

std::string with_request(std::string_view text, const Request& request) {
    std::string merged;
    for (const std::string_view line : request_lines(text)) {
        std::string_view rest = line;
        if (!core::same(core::take_word(rest), request.pattern)) merged.append(line).append("\r\n");
    }
    return merged + request.str() + "\r\n";
}

Srif Srif::parse(std::string_view text, std::string_view file_name) {
    Srif srif;
    for (std::string_view value : request_lines(text)) {
        const std::string keyword = core::lower(core::take_word(value));
        if (keyword == "requestlist") srif.request_list = std::string(value);
        if (keyword == "responselist") srif.response_list = std::string(value);
        if (keyword == "remotestatus") srif.is_protected = core::same(value, "PROTECTED");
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
