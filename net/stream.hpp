// TCP connections, with or without TLS, for a thread each. No call blocks for longer than its time-out.
// Asio stays behind this header, since it is slow to compile.
#pragma once

#include <memory>

#include "core/error.hpp"
#include "hub/config/transport_settings.hpp"
#include "net/latch.hpp"

namespace net {

// The connection was reset, timed out or was cut by our own shutdown.
struct LineBroken : core::Error {
    using Error::Error;
};

// A server's certificate and key.
class Tls {
public:
    // Throws UsageError.
    Tls(const core::Path& certificate, const core::Path& key);
    ~Tls();

private:
    friend class Stream;
    struct Inner;
    std::unique_ptr<Inner> inner_;
};

// Failures throw LineBroken, as does every wait once `cut` is set.
class Stream {
public:
    static Stream connect(const hub::IpAddress& from, const hub::Endpoint& to, Duration patience, const Latch& cut);
    Stream(Stream&& other) noexcept;
    Stream& operator=(Stream&& other) noexcept;
    ~Stream();

    [[nodiscard]] const hub::Endpoint& peer() const;
    [[nodiscard]] const hub::Endpoint& local() const;

    // Each wait ends after `patience`, and all of them at `deadline`.
    void set_limits(Duration patience, std::optional<Deadline> deadline = std::nullopt);

    // A client that only sends never reads session tickets, and its close would then reset the connection.
    enum class Tickets : std::uint8_t { send, withhold };
    void start_tls(const Tls& tls, Tickets tickets);
    [[nodiscard]] bool is_secure() const;

    // 0 at the end.
    std::size_t read(std::span<char> into);
    // Whether there is something to read, or the end, within `time` and the limits, and before `interrupt` is set.
    [[nodiscard]] bool has_input_within(Duration time, const Latch& interrupt);

    void write(std::string_view bytes);
    void write(const core::File& file);  // all of it
    // Sends what is held back, and the end of the stream. Reading goes on.
    void finish_writing();

    // Waits until the peer's system has acknowledged all that was written.
    void await_acknowledgement();
    // Discards input. Whether the peer closes its end within `time`; a close with our bytes unread throws.
    bool is_closed_within(Duration time);

private:
    friend class Listener;
    struct Inner;
    explicit Stream(std::unique_ptr<Inner> inner);
    std::unique_ptr<Inner> inner_;
};

class Listener {
public:
    // Throws TryLater. An IPv6 listener takes no IPv4 calls.
    explicit Listener(const hub::Endpoint& endpoint);
    // On a free port of the range; null if there is none.
    static std::optional<Listener> within(const hub::IpAddress& address, hub::PortRange ports);
    Listener(Listener&& other) noexcept;
    Listener& operator=(Listener&& other) noexcept;
    ~Listener();

    [[nodiscard]] hub::Endpoint endpoint() const;
    [[nodiscard]] int descriptor() const;  // readable when a call waits
    // Null if no call waits. Throws TryLater when the process has no descriptor left.
    std::optional<Stream> accept(const Latch& cut);

private:
    struct Inner;
    explicit Listener(std::unique_ptr<Inner> inner);
    std::unique_ptr<Inner> inner_;
};

}  // namespace net
