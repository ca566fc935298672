// Makes the FTP data connection, passive or active. It is only ever made with the caller's own address.
// Failures throw FtpRefusal.
#pragma once

#include "net/ftp/control.hpp"

namespace net {

class FtpData {
public:
    FtpData(const Stream& control, const Latch& cut)
        : caller_(control.peer().address), ours_(control.local().address), cut_(cut) {}

    // Returns the port. Waits a while if the whole range is in use.
    std::uint16_t listen(hub::PortRange ports);
    void aim_at(const std::optional<hub::Endpoint>& target);

    void need_prepared() const;
    // Uses up what `listen` or `aim_at` prepared. `tls` may be null.
    Stream open(const Tls* tls, Duration patience);
    void forget();

private:
    Stream accept_caller(Listener listener, Duration patience) const;

    hub::IpAddress caller_, ours_;
    const Latch& cut_;
    std::optional<Listener> listener_;
    std::optional<hub::Endpoint> target_;
};

}  // namespace net
