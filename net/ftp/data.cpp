#include "net/ftp/data.hpp"

#include <fmt/format.h>
#include <poll.h>

#include <utility>

namespace net {
namespace {

constexpr Duration longest_data_wait = std::chrono::seconds(30);

}  // namespace

std::uint16_t FtpData::listen(hub::PortRange ports) {
    forget();
    const Deadline deadline = after(longest_data_wait);
    while (!(listener_ = Listener::within(ours_, ports))) {
        if (has_passed(deadline) || cut_.is_set_within(Duration(50)))
            throw FtpRefusal(425, "Every passive port is in use; try again later.");
    }
    return listener_->endpoint().port;
}

void FtpData::aim_at(const std::optional<hub::Endpoint>& target) {
    forget();
    if (!target) throw FtpRefusal(501, "That is not an address and a port.");
    if (target->address != caller_ || target->port < 1024)
        throw FtpRefusal(
            504, fmt::format("Data goes only to {}, port 1024 or above. Behind NAT, use passive mode.", caller_.str()));
    target_ = target;
}

void FtpData::need_prepared() const {
    if (!listener_ && !target_) throw FtpRefusal(425, "Send PASV, EPSV, PORT or EPRT first.");
}

void FtpData::forget() {
    listener_.reset();
    target_.reset();
}

Stream FtpData::accept_caller(Listener listener, Duration patience) const {
    const Deadline deadline = after(patience);
    while (!has_passed(deadline) && cut_.wait_until_ready(listener.descriptor(), POLLIN, deadline)) {
        auto stream = listener.accept(cut_);
        if (stream && stream->peer().address == caller_) return std::move(*stream);
    }
    throw LineBroken(fmt::format("nothing came to port {}; is it open in the firewall?", listener.endpoint().port));
}

Stream FtpData::open(const Tls* tls, Duration patience) {
    need_prepared();
    try {
        const Duration wait = std::min(patience, longest_data_wait);
        Stream stream = target_ ? Stream::connect(ours_, *std::exchange(target_, std::nullopt), wait, cut_)
                                : accept_caller(std::exchange(listener_, std::nullopt).value(), wait);
        stream.set_limits(patience);
        if (tls != nullptr) stream.start_tls(*tls, Stream::Tickets::withhold);
        return stream;
    } catch (const LineBroken& error) {
        throw FtpRefusal(425, fmt::format("No data connection: {}", error.what()));
    }
}

}  // namespace net
