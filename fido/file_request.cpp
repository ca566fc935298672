#include "fido/file_request.hpp"

#include <algorithm>

#include "core/text/ascii.hpp"

namespace fido {

std::vector<FileRequest> parse_file_requests(std::string_view text) {
    std::vector<FileRequest> requests;
    while (!text.empty()) {
        std::string_view line = text.substr(0, text.find_first_of("\r\n\x1A"));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        FileRequest request;
        request.name = core::take_word(line);
        if (request.name.empty()) continue;
        for (const std::string_view word : core::words(line)) {
            const auto seconds = core::parse_number<std::int64_t>(word.substr(1));
            if (word[0] == '!') request.password = word.substr(1);
            if (word[0] == '+' && seconds) request.newer_than = core::from_unix(*seconds);
            if (word[0] == '-' && seconds) request.not_newer_than = core::from_unix(*seconds);
        }
        requests.push_back(std::move(request));
    }
    return requests;
}

std::string to_line(const FileRequest& request) {
    std::string line = request.name;
    if (!request.password.empty()) line.append(" !").append(request.password);
    if (request.newer_than) line.append(" +").append(std::to_string(core::to_unix(*request.newer_than)));
    if (request.not_newer_than) line.append(" -").append(std::to_string(core::to_unix(*request.not_newer_than)));
    return line + "\r\n";
}

}  // namespace fido
