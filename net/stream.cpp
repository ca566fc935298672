#include "net/stream.hpp"

#include <algorithm>
#include <array>
#include <cerrno>

#include <fmt/format.h>
#include <linux/sockios.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/ioctl.h>

// Boost 1.74's Asio uses std::exchange without including this.
#include <utility>
//
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ip/v6_only.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/error.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <boost/asio/write.hpp>
#include <random>

namespace net {
namespace {

namespace asio = boost::asio;
using Tcp = asio::ip::tcp;
using Fault = boost::system::error_code;

// Sockets must belong to one, though all work on them is synchronous and it never runs.
asio::io_context& socket_owner() {
    static asio::io_context context;
    return context;
}

Tcp::endpoint to_asio(const hub::Endpoint& endpoint) {
    return {asio::ip::make_address(endpoint.address.str()), endpoint.port};
}

hub::Endpoint from_asio(const Tcp::endpoint& endpoint) {
    const std::string text = endpoint.address().to_string();
    return {hub::IpAddress::parse(text.substr(0, text.find('%'))).value(), endpoint.port()};
}

void throw_if_broken(const Fault& fault) {
    if (fault) throw LineBroken(fault.message());
}

// A non-blocking socket that looks like a blocking one with a time-out, which Asio's own does not have.
class TimedSocket {
public:
    using lowest_layer_type = Tcp::socket;
    using executor_type = Tcp::socket::executor_type;

    explicit TimedSocket(const Latch& latch) : cut(latch) {}
    lowest_layer_type& lowest_layer() { return socket; }
    executor_type get_executor() { return socket.get_executor(); }

    template <class Buffers>
    std::size_t read_some(const Buffers& buffers, Fault& fault) {
        return when_ready(POLLIN, fault, [&] { return socket.read_some(buffers, fault); });
    }
    template <class Buffers>
    std::size_t write_some(const Buffers& buffers, Fault& fault) {
        return when_ready(POLLOUT, fault, [&] { return socket.write_some(buffers, fault); });
    }

    [[nodiscard]] Deadline end_of(Duration wait) const { return std::min(after(std::min(wait, patience)), deadline); }

    Fault await(short events) {
        if (cut.wait_until_ready(socket.native_handle(), events, end_of(patience))) return {};
        return cut.is_set() ? Fault(asio::error::operation_aborted) : Fault(asio::error::timed_out);
    }

    void set_tcp_option(int option, int value) {
        ::setsockopt(socket.native_handle(), IPPROTO_TCP, option, &value, sizeof value);
    }

    void throw_pending_error() {
        int error = 0;
        socklen_t size = sizeof error;
        if (::getsockopt(socket.native_handle(), SOL_SOCKET, SO_ERROR, &error, &size) != 0) error = errno;
        throw_if_broken({error, boost::system::system_category()});
    }

    Tcp::socket socket{socket_owner()};
    const Latch& cut;
    Duration patience = std::chrono::seconds(60);
    Deadline deadline = Deadline::max();

private:
    template <class Attempt>
    std::size_t when_ready(short events, Fault& fault, const Attempt& attempt) {
        while (true) {
            const std::size_t count = attempt();
            if (fault != asio::error::would_block) return count;
            fault = await(events);
            if (fault) return 0;
        }
    }
};

Fault listen_on(Tcp::acceptor& acceptor, const hub::Endpoint& endpoint) {
    const Tcp::endpoint place = to_asio(endpoint);
    Fault fault;
    acceptor.close(fault);
    acceptor.open(place.protocol(), fault);
    if (!fault && endpoint.port != 0) acceptor.set_option(Tcp::acceptor::reuse_address(true), fault);
    if (!fault && endpoint.address.is_v6()) acceptor.set_option(asio::ip::v6_only(true), fault);
    if (!fault) acceptor.bind(place, fault);
    if (!fault) acceptor.listen(Tcp::acceptor::max_listen_connections, fault);
    if (!fault) acceptor.non_blocking(true, fault);
    return fault;
}

[[noreturn]] void throw_cannot_listen(const hub::Endpoint& endpoint, const Fault& fault) {
    const char* remedy = fault == asio::error::access_denied    ? "; a port below 1024 needs CAP_NET_BIND_SERVICE"
                         : fault == asio::error::address_in_use ? "; stop the server that has it, or use another port"
                                                                : "";
    throw core::TryLater(fmt::format("cannot listen on {}: {}{}", endpoint.str(), fault.message(), remedy));
}

}  // namespace

struct Tls::Inner {
    asio::ssl::context context{asio::ssl::context::tls_server};
};

Tls::Tls(const core::Path& certificate, const core::Path& key) : inner_(std::make_unique<Inner>()) {
    asio::ssl::context& context = inner_->context;
    SSL_CTX_set_min_proto_version(context.native_handle(), TLS1_2_VERSION);
    // Without this, a key with a passphrase would make OpenSSL ask the terminal.
    SSL_CTX_set_default_passwd_cb(context.native_handle(), [](char*, int, int, void*) { return 0; });
    try {
        Fault fault;
        context.use_certificate_chain(asio::buffer(core::read_file(certificate)), fault);
        if (fault)
            throw core::UsageError(fmt::format("serve.tls_certificate: {} holds no usable PEM certificate: {}",
                                               certificate.string(), fault.message()));
        context.use_private_key(asio::buffer(core::read_file(key)), asio::ssl::context::pem, fault);
        if (fault || SSL_CTX_check_private_key(context.native_handle()) != 1)
            throw core::UsageError(fmt::format("serve.tls_key: {} is not the unencrypted PEM key of {}", key.string(),
                                               certificate.string()));
    } catch (const core::TryLater& error) {
        throw core::UsageError(fmt::format("serve.tls_certificate and tls_key: {}", error.what()));
    }
}

Tls::~Tls() = default;

struct Stream::Inner {
    explicit Inner(const Latch& cut) : plain(cut) {}

    Fault prepare() {
        Fault fault;
        plain.socket.non_blocking(true, fault);
        // FTP clients send the end of ABOR as urgent data.
        if (!fault) plain.socket.set_option(Tcp::socket::out_of_band_inline(true), fault);
        if (!fault) plain.socket.set_option(Tcp::no_delay(true), fault);
        if (!fault) peer = from_asio(plain.socket.remote_endpoint(fault));
        if (!fault) local = from_asio(plain.socket.local_endpoint(fault));
        return fault;
    }

    TimedSocket plain;
    std::optional<asio::ssl::stream<TimedSocket&>> secure;
    hub::Endpoint peer, local;
};

Stream::Stream(std::unique_ptr<Inner> inner) : inner_(std::move(inner)) {}
Stream::Stream(Stream&&) noexcept = default;
Stream& Stream::operator=(Stream&&) noexcept = default;
Stream::~Stream() = default;

Stream Stream::connect(const hub::IpAddress& from, const hub::Endpoint& to, Duration patience, const Latch& cut) {
    auto inner = std::make_unique<Inner>(cut);
    TimedSocket& plain = inner->plain;
    plain.patience = patience;
    const Tcp::endpoint target = to_asio(to);
    Fault fault;
    plain.socket.open(target.protocol(), fault);
    if (!fault) plain.socket.bind(to_asio({from, 0}), fault);
    if (!fault) plain.socket.non_blocking(true, fault);
    throw_if_broken(fault);
    // Asio's own connect blocks even on a non-blocking socket.
    if (::connect(plain.socket.native_handle(), target.data(), static_cast<socklen_t>(target.size())) != 0 &&
        errno != EINPROGRESS)
        throw_if_broken({errno, boost::system::system_category()});
    throw_if_broken(plain.await(POLLOUT));
    plain.throw_pending_error();
    throw_if_broken(inner->prepare());
    return Stream(std::move(inner));
}

const hub::Endpoint& Stream::peer() const {
    return inner_->peer;
}

const hub::Endpoint& Stream::local() const {
    return inner_->local;
}

void Stream::set_limits(Duration patience, std::optional<Deadline> deadline) {
    inner_->plain.patience = patience;
    inner_->plain.deadline = deadline.value_or(Deadline::max());
}

void Stream::start_tls(const Tls& tls, Tickets tickets) {
    auto& secure = inner_->secure.emplace(inner_->plain, tls.inner_->context);
    if (tickets == Tickets::withhold) SSL_set_num_tickets(secure.native_handle(), 0);
    Fault fault;
    secure.handshake(asio::ssl::stream_base::server, fault);
    if (fault) throw LineBroken("the TLS handshake failed: " + fault.message());
}

bool Stream::is_secure() const {
    return inner_->secure.has_value();
}

std::size_t Stream::read(std::span<char> into) {
    Fault fault;
    const auto buffer = asio::buffer(into.data(), into.size());
    const std::size_t count =
        inner_->secure ? inner_->secure->read_some(buffer, fault) : inner_->plain.read_some(buffer, fault);
    // Many clients close without a TLS farewell.
    if (fault != asio::error::eof && fault != asio::ssl::error::stream_truncated) throw_if_broken(fault);
    return count;
}

bool Stream::has_input_within(Duration time, const Latch& interrupt) {
    if (has_passed(inner_->plain.deadline)) return false;
    if (inner_->secure) {
        SSL* ssl = inner_->secure->native_handle();
        if (SSL_pending(ssl) > 0 || BIO_ctrl_pending(SSL_get_rbio(ssl)) > 0) return true;
    }
    return interrupt.wait_until_ready(inner_->plain.socket.native_handle(), POLLIN, inner_->plain.end_of(time));
}

void Stream::write(std::string_view bytes) {
    Fault fault;
    const auto buffer = asio::buffer(bytes.data(), bytes.size());
    if (inner_->secure)
        asio::write(*inner_->secure, buffer, fault);
    else
        asio::write(inner_->plain, buffer, fault);
    throw_if_broken(fault);
}

void Stream::write(const core::File& file) {
    // A client that knows the size closes on the last byte. If the TLS farewell came in a segment of its own, that
    // would look like a reset.
    inner_->plain.set_tcp_option(TCP_CORK, 1);
    std::string block(std::size_t{32} << 10U, '\0');
    std::uint64_t offset = 0;
    while (const std::size_t count = file.read_at(offset, block)) {
        write({block.data(), count});
        offset += count;
    }
}

void Stream::finish_writing() {
    Fault ignored;
    if (inner_->secure) {
        // So that it does not wait for the peer's farewell.
        SSL* ssl = inner_->secure->native_handle();
        SSL_set_shutdown(ssl, SSL_get_shutdown(ssl) | SSL_RECEIVED_SHUTDOWN);
        inner_->secure->shutdown(ignored);
    }
    inner_->plain.socket.shutdown(Tcp::socket::shutdown_send, ignored);
}

void Stream::await_acknowledgement() {
    TimedSocket& plain = inner_->plain;
    Deadline deadline;
    int last = -1;
    for (Duration pause(1);; pause = std::min(2 * pause, Duration(20))) {
        int unacknowledged = 0;
        if (::ioctl(plain.socket.native_handle(), SIOCOUTQ, &unacknowledged) != 0) core::throw_errno("ask a socket");
        plain.throw_pending_error();
        if (unacknowledged == 0) return;
        if (std::exchange(last, unacknowledged) != unacknowledged) deadline = plain.end_of(plain.patience);
        if (has_passed(deadline)) throw_if_broken(asio::error::timed_out);
        if (plain.cut.is_set_within(pause)) throw_if_broken(asio::error::operation_aborted);
    }
}

bool Stream::is_closed_within(Duration time) {
    TimedSocket& plain = inner_->plain;
    const Deadline deadline = plain.end_of(time);
    std::array<char, 4096> block{};
    while (plain.cut.wait_until_ready(plain.socket.native_handle(), POLLIN, deadline)) {
        plain.throw_pending_error();
        Fault fault;
        plain.socket.read_some(asio::buffer(block), fault);
        if (fault == asio::error::eof) return true;
        if (fault != asio::error::would_block) throw_if_broken(fault);
        if (has_passed(deadline + Duration(100))) break;
    }
    return false;
}

struct Listener::Inner {
    Tcp::acceptor acceptor{socket_owner()};
};

Listener::Listener(std::unique_ptr<Inner> inner) : inner_(std::move(inner)) {}
Listener::Listener(Listener&&) noexcept = default;
Listener& Listener::operator=(Listener&&) noexcept = default;
Listener::~Listener() = default;

Listener::Listener(const hub::Endpoint& endpoint) : inner_(std::make_unique<Inner>()) {
    if (const Fault fault = listen_on(inner_->acceptor, endpoint)) throw_cannot_listen(endpoint, fault);
}

std::optional<Listener> Listener::within(const hub::IpAddress& address, hub::PortRange ports) {
    auto inner = std::make_unique<Inner>();
    const unsigned count = static_cast<unsigned>(ports.last - ports.first) + 1;
    const unsigned start = std::random_device{}() % count;
    for (unsigned i = 0; i < count; ++i) {
        const hub::Endpoint endpoint{address, static_cast<std::uint16_t>(ports.first + (start + i) % count)};
        const Fault fault = listen_on(inner->acceptor, endpoint);
        if (!fault) return Listener(std::move(inner));
        if (fault != asio::error::address_in_use) throw_cannot_listen(endpoint, fault);
    }
    return std::nullopt;
}

hub::Endpoint Listener::endpoint() const {
    return from_asio(inner_->acceptor.local_endpoint());
}

int Listener::descriptor() const {
    return inner_->acceptor.native_handle();
}

std::optional<Stream> Listener::accept(const Latch& cut) {
    while (true) {
        auto inner = std::make_unique<Stream::Inner>(cut);
        Fault fault;
        inner_->acceptor.accept(inner->plain.socket, fault);
        if (fault == asio::error::would_block || fault == asio::error::connection_aborted) return std::nullopt;
        if (fault) throw core::TryLater("cannot take a call: " + fault.message());
        // This fails for a caller that has hung up already.
        if (!inner->prepare()) return Stream(std::move(inner));
    }
}

}  // namespace net
