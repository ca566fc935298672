// One HTTP request read from a stream, and one response written to it. Beast stays behind this header.
#pragma once

#include "core/sink.hpp"
#include "net/http/message.hpp"
#include "net/stream.hpp"

namespace net {

// A request that is answered with this status and text.
struct HttpRefusal : core::Error {
    HttpRefusal(int code, const std::string& text) : Error(text), status(code) {}
    int status;
};

// Throws HttpRefusal for what is malformed or too large, and LineBroken for what is cut off.
class HttpReader {
public:
    static constexpr std::uint32_t longest_head = 8192;

    explicit HttpReader(Stream& stream);
    ~HttpReader();

    HttpRequest read_head();
    void read_body(core::Sink& sink, std::uint64_t limit);

private:
    struct Inner;
    std::unique_ptr<Inner> inner_;
};

// With Content-Length and "Connection: close", and never in chunks: Synchronet reads to the end of the stream.
std::string response_head(int status, const HttpHeaders& headers, std::uint64_t body_size);

struct Credentials {
    std::string user, password;
};
// From the value of an Authorization header.
std::optional<Credentials> parse_basic_credentials(std::string_view header);

}  // namespace net
