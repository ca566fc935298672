// An HTTP request and its answer, as plain values.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "core/text/ascii.hpp"

namespace net {

using HttpHeaders = std::vector<std::pair<std::string, std::string>>;

struct HttpRequest {
    std::string method;
    std::string target;  // the path and the query, still percent-encoded
    HttpHeaders headers;
    std::string body;

    // The first with that name, in any case; empty if there is none.
    [[nodiscard]] std::string_view header(std::string_view name) const {
        for (const auto& each : headers) {
            if (core::iequals(each.first, name)) return each.second;
        }
        return {};
    }
};

// The server adds Content-Length and Connection, and leaves out the body for HEAD.
struct HttpResponse {
    int status = 200;
    HttpHeaders headers;
    std::string body;
};

}  // namespace net
