// What all the calls of one server share, and the steps that are the same by FTP and by HTTP.
#pragma once

#include "core/os/scratch.hpp"
#include "net/http/message.hpp"
#include "net/logins.hpp"
#include "net/mailbox.hpp"
#include "net/stream.hpp"
#include "net/tosser.hpp"

namespace net {

// A link that has logged in.
struct Session {
    core::LinkName name;
    Account account;
    Mailbox mailbox;
    std::string origin;  // for the log: "ftp 192.0.2.1"
};

// A packet that waits for a visitor, with the right to delete it.
struct Offer {
    Handover handover;
    core::File packet;
};

class Site;

// Answers an HTTP request of the admin, whose password has been checked.
using Console = HttpResponse (*)(const HttpRequest& request, Site& site);

class Site {
public:
    // Tosses what a dead server left in the spools. Throws UsageError for an unusable certificate.
    Site(const hub::Config& config, Console pages);
    // Calls under way go on. Throws UsageError, and changes nothing, for an unusable certificate.
    void reload(const hub::Config& config);

    // Null without a certificate.
    [[nodiscard]] std::shared_ptr<const Tls> tls() const;

    // A call lets the tosser catch up with the configuration before it asks these.
    // Whether a password for that name would have to come by TLS.
    [[nodiscard]] bool needs_tls(std::string_view user) const;
    // These two log a failure, and take their time over it.
    std::optional<Session> log_in(std::string_view user, std::string_view password, const Stream& line,
                                  std::string_view protocol);
    bool log_in_as_admin(std::string_view user, std::string_view password, const Stream& line);
    // False once a reload has removed its link or changed its password.
    [[nodiscard]] bool still_admits(const Session& session) const;

    // These throw TryLater, and wait for up to serve.pack_wait_seconds for each of the link's other call and the
    // tosser.
    void accept(const Session& session, IncomingPacket& packet);
    std::optional<core::FileInfo> look(const Session& session);  // packs if nothing waits
    std::optional<Offer> offer(const Session& session);          // likewise
    Handover await_handover(const Session& session) const;
    void confirm(const Session& session, Offer& offer);

    void note(const Session& session, std::string_view event);

    Tosser tosser;
    toss::Log log;
    const Console console;
    const std::string csrf_secret = core::random_token() + core::random_token();
    Latch closing;  // no new work is begun
    Latch cut;      // transfers are broken off

private:
    bool check(const Account& account, std::string_view password, const Stream& line, std::string_view protocol);

    Logins logins_;
    mutable std::mutex tls_mutex_;
    std::shared_ptr<const Tls> tls_;
};

}  // namespace net
