#include "net/site.hpp"

namespace net {
namespace {

std::shared_ptr<const Tls> load_tls(const hub::ServeSettings& serve) {
    return serve.tls_certificate.empty() ? nullptr : std::make_shared<const Tls>(serve.tls_certificate, serve.tls_key);
}

const hub::Link* link_that_logs_in(const hub::Config& config, std::string_view user) {
    for (const hub::Link& link : config.links) {
        if (core::iequals(link.name.str(), user) && link.transport.can_log_in()) return &link;
    }
    return nullptr;
}

Account account_of(const hub::Link* link) {
    if (link == nullptr) return {};
    return {link->name.str(), link->transport.password, link->transport.password_hash};
}

}  // namespace

Site::Site(const hub::Config& config, Console pages)
    : tosser(config), log(config.paths.log_file()), console(pages), tls_(load_tls(config.serve)) {
    for (const hub::Link& link : config.links) {
        if (!link.transport.can_log_in()) continue;
        try {
            Mailbox(config, link).recover();
        } catch (const core::TryLater& error) {
            log.write(fmt::format("trouble: {}: {}", link.name, error.what()));
        }
        tosser.toss_soon(link.name);
    }
}

void Site::reload(const hub::Config& config) {
    auto tls = load_tls(config.serve);
    {
        const std::lock_guard guard(tls_mutex_);
        tls_ = std::move(tls);
    }
    tosser.reload(config);
}

std::shared_ptr<const Tls> Site::tls() const {
    const std::lock_guard guard(tls_mutex_);
    return tls_;
}

bool Site::needs_tls(std::string_view user) const {
    const auto config = tosser.config();
    const hub::Link* link = link_that_logs_in(*config, user);
    return config->serve.require_tls || (link != nullptr && link->transport.require_tls);
}

bool Site::check(const Account& account, std::string_view password, const Stream& line, std::string_view protocol) {
    const hub::IpAddress& address = line.peer().address;
    const Logins::Verdict verdict = logins_.check(account, password, address);
    // A name that is no account's stays out of the log: it may be a password typed in the wrong place.
    if (!verdict.is_correct)
        log.write(
            fmt::format("login failed: {} {}: {}", protocol, address.str(),
                        account.name.empty() ? "no account has that name" : "wrong password for " + account.name));
    if (verdict.delay > Duration(0) && closing.is_set_within(verdict.delay)) throw LineBroken("the server is stopping");
    return verdict.is_correct;
}

std::optional<Session> Site::log_in(std::string_view user, std::string_view password, const Stream& line,
                                    std::string_view protocol) {
    const auto config = tosser.config();
    const hub::Link* link = link_that_logs_in(*config, user);
    const Account account = account_of(link);
    if (!check(account, password, line, protocol) || link == nullptr) return std::nullopt;
    return Session{link->name, account, Mailbox(*config, *link),
                   fmt::format("{}{} {}", protocol, line.is_secure() ? "s" : "", line.peer().address.str())};
}

bool Site::log_in_as_admin(std::string_view user, std::string_view password, const Stream& line) {
    const auto config = tosser.config();
    const Account admin{"the console", config->serve.admin_password, config->serve.admin_password_hash};
    return check(core::iequals(user, "admin") ? admin : Account{}, password, line, "http");
}

bool Site::still_admits(const Session& session) const {
    return account_of(link_that_logs_in(*tosser.config(), session.name.str())) == session.account;
}

void Site::accept(const Session& session, IncomingPacket& packet) {
    packet.accept();
    note(session, fmt::format("uploaded {} bytes", packet.size()));
    tosser.toss_soon(session.name);
}

std::optional<core::FileInfo> Site::look(const Session& session) {
    if (auto packet = session.mailbox.waiting()) return packet;
    tosser.pack(session.name);
    return session.mailbox.waiting();
}

Handover Site::await_handover(const Session& session) const {
    const Deadline deadline = after(tosser.config()->serve.pack_wait);
    while (true) {
        if (auto handover = session.mailbox.try_handover()) return std::move(*handover);
        if (has_passed(deadline) || closing.is_set_within(Duration(10)))
            throw core::TryLater("another call is collecting this link's packet");
    }
}

std::optional<Offer> Site::offer(const Session& session) {
    Handover handover = await_handover(session);
    look(session);
    auto packet = handover.open_packet();
    if (!packet) return std::nullopt;
    return Offer{std::move(handover), std::move(*packet)};
}

void Site::confirm(const Session& session, Offer& offer) {
    offer.handover.delete_packet();
    note(session, fmt::format("collected {} bytes", offer.packet.size()));
    tosser.note_collected(session.name);
}

void Site::note(const Session& session, std::string_view event) {
    log.write(fmt::format("call: {} by {}: {}", session.name, session.origin, event));
}

}  // namespace net
