// IP addresses and ports.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace hub {

// IPv4 or IPv6, kept in canonical form so that addresses can be compared as text.
class IpAddress {
public:
    static std::optional<IpAddress> parse(std::string_view text);
    [[nodiscard]] const std::string& str() const { return text_; }
    [[nodiscard]] bool is_v6() const { return text_.find(':') != std::string::npos; }
    [[nodiscard]] bool is_loopback() const { return text_ == "::1" || text_.starts_with("127."); }
    friend auto operator<=>(const IpAddress&, const IpAddress&) = default;  // NOLINT(modernize-use-nullptr)

private:
    std::string text_ = "0.0.0.0";
};

struct Endpoint {
    IpAddress address;
    std::uint16_t port = 0;

    // 127.0.0.1:21, [::1]:21 or localhost:21.
    static std::optional<Endpoint> parse(std::string_view text);
    [[nodiscard]] std::string str() const;
    friend bool operator==(const Endpoint&, const Endpoint&) = default;
};

}  // namespace hub
