#include "net/http/wire.hpp"

#include <array>

#include <fmt/chrono.h>
#include <fmt/format.h>

// Boost 1.74's Asio uses std::exchange without including this.
//
#include <boost/beast/core/detail/base64.hpp>
#include <boost/beast/http/buffer_body.hpp>
#include <boost/beast/http/parser.hpp>

namespace net {
namespace {

namespace http = boost::beast::http;

// A target may be a whole URL, whose host then overrides the Host header (RFC 9112, section 3.2.2).
void take_host_from_target(HttpRequest& request) {
    if (!core::istarts_with(request.target, "http://") && !core::istarts_with(request.target, "https://")) return;
    const std::size_t host = request.target.find("//") + 2;
    const std::size_t path = std::min(request.target.find_first_of("/?", host), request.target.size());
    std::erase_if(request.headers, [](const auto& header) { return core::iequals(header.first, "Host"); });
    request.headers.emplace_back("Host", request.target.substr(host, path - host));
    request.target.erase(0, path);
    if (!request.target.starts_with('/')) request.target.insert(0, "/");
}

HttpRefusal body_too_large(std::uint64_t limit) {
    return {413, fmt::format("The body is larger than the limit of {} bytes.", limit)};
}

}  // namespace

struct HttpReader::Inner {
    explicit Inner(Stream& from) : stream(from) {}

    // Gives the parser what has arrived, or else reads more.
    void step() {
        boost::system::error_code fault = http::error::need_more;
        if (!input.empty()) input.erase(0, parser.put(boost::asio::buffer(input), fault));
        if (!fault || fault == http::error::need_buffer) return;
        if (fault == http::error::header_limit || (fault == http::error::need_more && input.size() > longest_head))
            throw HttpRefusal(431, fmt::format("The header is longer than {} bytes.", longest_head));
        if (fault != http::error::need_more) throw HttpRefusal(400, "This is not HTTP: " + fault.message() + '.');
        std::array<char, 16384> block{};
        const std::size_t count = stream.read(block);
        if (count == 0) throw LineBroken("the caller hung up");
        input.append(block.data(), count);
    }

    Stream& stream;
    std::string input;
    http::request_parser<http::buffer_body> parser;
};

HttpReader::HttpReader(Stream& stream) : inner_(std::make_unique<Inner>(stream)) {
    inner_->parser.header_limit(longest_head);
    inner_->parser.body_limit(UINT64_MAX);
}

HttpReader::~HttpReader() = default;

HttpRequest HttpReader::read_head() {
    while (!inner_->parser.is_header_done()) inner_->step();
    const auto& head = inner_->parser.get();
    HttpRequest request{.method = std::string(head.method_string()), .target = std::string(head.target())};
    for (const auto& field : head) request.headers.emplace_back(field.name_string(), field.value());
    take_host_from_target(request);
    return request;
}

void HttpReader::read_body(core::Sink& sink, std::uint64_t limit) {
    auto& parser = inner_->parser;
    if (parser.content_length().value_or(0) > limit) throw body_too_large(limit);
    if (!parser.is_done() && parser.get().version() >= 11 &&
        core::iequals(std::string(parser.get()[http::field::expect]), "100-continue"))
        inner_->stream.write("HTTP/1.1 100 Continue\r\n\r\n");
    std::array<char, 16384> block{};
    for (std::uint64_t total = 0; !parser.is_done();) {
        auto& body = parser.get().body();
        body.data = block.data();
        body.size = block.size();
        inner_->step();
        const std::size_t count = block.size() - body.size;
        body = {};
        total += count;
        if (total > limit) throw body_too_large(limit);
        sink.write({block.data(), count});
    }
}

std::string response_head(int status, const HttpHeaders& headers, std::uint64_t body_size) {
    std::string head =
        fmt::format("HTTP/1.1 {} {}\r\nDate: {:%a, %d %b %Y %H:%M:%S} GMT\r\nConnection: close\r\n", status,
                    std::string(http::obsolete_reason(http::int_to_status(static_cast<unsigned>(status)))),
                    fmt::gmtime(core::to_unix(core::now())));
    if (status != 204) head += fmt::format("Content-Length: {}\r\n", body_size);
    for (const auto& [name, value] : headers) head += fmt::format("{}: {}\r\n", name, core::one_line(value));
    return head + "\r\n";
}

std::optional<Credentials> parse_basic_credentials(std::string_view header) {
    if (!core::iequals(core::take_word(header), "Basic")) return std::nullopt;
    std::string text(header.size() + 3, '\0');
    text.resize(boost::beast::detail::base64::decode(text.data(), header.data(), header.size()).first);
    const std::size_t colon = text.find(':');
    if (colon == std::string::npos) return std::nullopt;
    return Credentials{text.substr(0, colon), text.substr(colon + 1)};
}

}  // namespace net
