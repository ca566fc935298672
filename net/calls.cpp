#include "net/calls.hpp"

#include <algorithm>

#include "net/ftp/call.hpp"
#include "net/http/call.hpp"
#include "net/http/wire.hpp"

namespace net {
namespace {

constexpr std::chrono::seconds grace_at_stop{10};

void answer_call(Site& site, Stream stream, hub::Protocol protocol) {
    const std::string caller = stream.peer().address.str();
    try {
        const auto login_time = site.tosser.config()->serve.login_time;
        stream.set_limits(login_time, after(login_time));
        if (hub::is_secure(protocol)) {
            const auto tls = site.tls();
            if (!tls || !stream.has_input_within(login_time, site.closing)) return;
            stream.start_tls(*tls, Stream::Tickets::send);
        }
        if (hub::is_ftp(protocol))
            answer_ftp(site, std::move(stream));
        else
            answer_http(site, std::move(stream));
    } catch (const LineBroken&) {
        // Port scanners do this all day, and a transfer that breaks off has its own line in the log.
    } catch (const std::exception& error) {
        site.log.write(fmt::format("trouble: a call from {} failed: {}", caller, error.what()));
    }
}

}  // namespace

Calls::~Calls() {
    site_.closing.set();
    site_.tosser.stop_waiting();
    const Deadline deadline = after(grace_at_stop);
    for (forget_finished(); !calls_.empty(); forget_finished()) {
        if (has_passed(deadline)) site_.cut.set();
        std::this_thread::sleep_for(Duration(10));
    }
}

void Calls::forget_finished() {
    calls_.remove_if([](Call& call) {
        if (!call.is_over) return false;
        call.thread.join();
        return true;
    });
}

void Calls::turn_away(Stream& stream, hub::Protocol protocol, std::string_view key) {
    if (has_passed(quiet_until_)) {
        site_.log.write(fmt::format("serve: turned {} away: too many calls ({})", stream.peer().address.str(), key));
        quiet_until_ = after(std::chrono::seconds(10));
    }
    try {
        stream.set_limits(Duration(0));
        if (protocol == hub::Protocol::ftp) stream.write("421 Too many connections; call again later.\r\n");
        if (protocol == hub::Protocol::http) stream.write(response_head(503, {{"Retry-After", "60"}}, 0));
        stream.finish_writing();
        stream.is_closed_within(Duration(0));
    } catch (const LineBroken&) {
        // It has gone already.
    }
}

void Calls::take(Stream stream, hub::Protocol protocol) {
    forget_finished();
    const auto config = site_.tosser.config();
    const hub::IpAddress caller = stream.peer().address;
    if (calls_.size() >= config->serve.max_connections) return turn_away(stream, protocol, "serve.max_connections");
    // A proxy on this machine speaks for many.
    if (caller != stream.local().address &&
        std::ranges::count(calls_, caller, &Call::caller) >= config->serve.max_connections_per_address)
        return turn_away(stream, protocol, "serve.max_connections_per_address");

    std::list<Call> started(1);
    Call& call = started.front();
    call.caller = caller;
    call.thread = std::thread([this, &call, protocol, line = std::move(stream)]() mutable {
        answer_call(site_, std::move(line), protocol);
        call.is_over = true;
    });
    calls_.splice(calls_.end(), started);
}

}  // namespace net
