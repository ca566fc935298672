#include "net/ftp/call.hpp"

#include <utility>

#include <fmt/chrono.h>

#include "net/ftp/transfers.hpp"

namespace net {
namespace {

class FtpCall {
public:
    FtpCall(Site& site, Stream stream) : site_(site), control_(std::move(stream)) {
        if (control_.stream.is_secure()) tls_ = site_.tls();
        is_protected_ = tls_ != nullptr;
    }

    void run() {
        control_.reply(220, fmt::format("{} QWK hub ready.", site_.tosser.config()->identity.id));
        try {
            while (!is_over_ && await_command()) obey(control_.take());
        } catch (const core::BadInput& error) {
            control_.reply(500, error.what());
        }
        control_.stream.finish_writing();
        control_.stream.is_closed_within(std::chrono::seconds(1));
    }

private:
    using Argument = const std::string&;

    bool await_command() {
        const FtpControl::Event event = control_.wait(site_.tosser.config()->serve.idle_time, site_.closing);
        if (event == FtpControl::Event::silence)
            control_.reply(421, site_.closing.is_set() ? "The hub is stopping; call again later." : "Timed out.");
        return event == FtpControl::Event::command;
    }

    void obey(const FtpCommand& command) {
        try {
            if (obey_anyone(command.verb, command.argument)) return;
            if (!transfers_) throw FtpRefusal(530, "Log in with USER and PASS first.");
            if (!site_.still_admits(transfers_->session)) throw FtpRefusal(421, "The account has changed; call again.");
            if (!set_mode(command.verb, core::trim(command.argument)) &&
                !prepare_data(command.verb, core::trim(command.argument), transfers_->data) &&
                !transfer(command.verb, command.argument, *transfers_))
                throw FtpRefusal(502, "There is no such command here; see HELP.");
        } catch (const FtpRefusal& refusal) {
            control_.reply(refusal.code, refusal.what());
            is_over_ = refusal.code == 421;
        } catch (const core::TryLater& error) {
            // The cause names our paths, so only the log has it.
            if (transfers_) site_.note(transfers_->session, fmt::format("451 {}", error.what()));
            control_.reply(451, "The hub is busy or in trouble; try again later.");
        }
    }

    bool obey_anyone(std::string_view verb, Argument argument) {
        if (verb == "USER") {
            name_user(core::trim(argument));
        } else if (verb == "PASS") {
            log_in(argument);
        } else if (verb == "AUTH") {
            secure(core::trim(argument));
        } else if (verb == "PBSZ" || verb == "PROT") {
            if (!control_.stream.is_secure()) throw FtpRefusal(503, "Send AUTH TLS first.");
            if (verb == "PROT") protect(core::trim(argument));
            control_.reply(200, verb == "PBSZ" ? "PBSZ=0" : "Protection is set.");
        } else if (verb == "FEAT") {
            control_.reply(211, fmt::format("Features:\n{}EPRT\nEPSV\nMDTM\nPASV\nSIZE\nUTF8\nEnd",
                                            site_.tls() ? "AUTH TLS\nPBSZ\nPROT\n" : ""));
        } else if (verb == "OPTS") {
            if (!core::istarts_with(argument, "UTF8")) throw FtpRefusal(501, "There is no such option.");
            control_.reply(200, "OK.");
        } else if (verb == "HELP") {
            control_.reply(214, !transfers_ ? "Log in with your link's name and password."
                                            : fmt::format("STOR {} sends your mail, and RETR {} fetches it.",
                                                          transfers_->session.mailbox.incoming_name(),
                                                          transfers_->session.mailbox.outgoing_name()));
        } else if (verb == "SYST") {
            control_.reply(215, "UNIX Type: L8");
        } else if (verb == "NOOP") {
            control_.reply(200, "OK.");
        } else if (verb == "QUIT") {
            control_.reply(221, "Goodbye.");
            is_over_ = true;
        } else {
            return false;
        }
        return true;
    }

    void name_user(std::string_view name) {
        if (transfers_) throw FtpRefusal(503, "You are logged in already.");
        user_.reset();
        site_.tosser.catch_up();
        if (!control_.stream.is_secure() && site_.needs_tls(name)) throw FtpRefusal(530, "Send AUTH TLS first.");
        user_ = name;
        control_.reply(331, "Send the password.");
    }

    void log_in(Argument password) {
        constexpr int max_tries = 3;
        if (!user_) throw FtpRefusal(503, "Send USER first.");
        auto session = site_.log_in(*std::exchange(user_, std::nullopt), password, control_.stream, "ftp");
        if (!session) {
            control_.reply(530, "Login incorrect.");
            if (++failures_ == max_tries) throw FtpRefusal(421, "Too many failed logins.");
            return;
        }
        transfers_.emplace(site_, control_, std::move(*session));
        control_.stream.set_limits(site_.tosser.config()->serve.idle_time);
        control_.reply(230, "Logged in.");
    }

    void secure(std::string_view mechanism) {
        if (control_.stream.is_secure()) throw FtpRefusal(503, "TLS is in use already.");
        if (!core::iequals_any(mechanism, {"TLS", "TLS-C", "SSL"})) throw FtpRefusal(504, "Only AUTH TLS is offered.");
        tls_ = site_.tls();
        if (!tls_) throw FtpRefusal(502, "This hub has no certificate.");
        control_.reply(234, "Begin TLS.");
        control_.start_tls(*tls_);
    }

    void protect(std::string_view level) {
        if (!core::iequals_any(level, {"P", "C"})) throw FtpRefusal(504, "The levels are P and C.");
        is_protected_ = core::iequals(level, "P");
    }

    bool set_mode(std::string_view verb, std::string_view argument) {
        const auto allow = [&](std::initializer_list<std::string_view> values, int code) {
            if (!core::iequals_any(argument, values))
                throw FtpRefusal(504, fmt::format("Use {} {}.", verb, *values.begin()));
            control_.reply(code, "OK.");
        };
        if (verb == "TYPE") {
            allow({"I", "L 8", "A", "A N"}, 200);
            transfers_.value().is_ascii = core::istarts_with(argument, "A");
        } else if (verb == "MODE") {
            allow({"S"}, 200);
        } else if (verb == "STRU") {
            allow({"F"}, 200);
        } else if (verb == "REST") {
            allow({"0"}, 350);
        } else if (verb == "ALLO") {
            control_.reply(202, "There is no need.");
        } else if (verb == "PWD" || verb == "XPWD") {
            control_.reply(257, "\"/\" is the only folder.");
        } else if (verb == "CWD" || verb == "CDUP") {
            if (!without_root(argument).empty()) throw FtpRefusal(550, "There are no folders here.");
            control_.reply(250, "OK.");
        } else {
            return false;
        }
        return true;
    }

    // RFC 2428 numbers IPv4 as 1 and IPv6 as 2.
    void need_our_protocol(std::string_view number) const {
        const unsigned ours = control_.stream.local().address.is_v6() ? 2 : 1;
        const auto wanted = core::parse_number<unsigned>(number);
        if (!wanted) throw FtpRefusal(501, "That is not the number of a network protocol.");
        if (*wanted != ours) throw FtpRefusal(522, fmt::format("Network protocol not supported, use ({})", ours));
    }

    bool prepare_data(std::string_view verb, std::string_view argument, FtpData& data) {
        const auto config = site_.tosser.config();
        if (is_epsv_only_ && core::iequals_any(verb, {"PASV", "PORT", "EPRT"}))
            throw FtpRefusal(503, "After EPSV ALL, only EPSV is allowed.");
        if (verb == "PASV") {
            const hub::IpAddress& ours = control_.stream.local().address;
            if (ours.is_v6()) throw FtpRefusal(425, "Use EPSV on IPv6.");
            const hub::Endpoint endpoint{config->serve.public_address.value_or(ours),
                                         data.listen(config->serve.passive_ports)};
            control_.reply(227, fmt::format("Entering Passive Mode ({})", format_port(endpoint)));
        } else if (verb == "EPSV" && core::iequals(argument, "ALL")) {
            is_epsv_only_ = true;
            control_.reply(200, "OK.");
        } else if (verb == "EPSV") {
            if (!argument.empty()) need_our_protocol(argument);
            control_.reply(
                229, fmt::format("Entering Extended Passive Mode (|||{}|)", data.listen(config->serve.passive_ports)));
        } else if (verb == "PORT" || verb == "EPRT") {
            if (verb == "EPRT" && argument.size() > 2 && argument[2] == argument[0])
                need_our_protocol(argument.substr(1, 1));
            data.aim_at(verb == "PORT" ? parse_port(argument) : parse_extended_port(argument));
            control_.reply(200, "OK.");
        } else if (verb == "ABOR") {
            data.forget();
            control_.reply(226, "No transfer is under way.");
        } else {
            return false;
        }
        return true;
    }

    bool transfer(std::string_view verb, Argument path, FtpTransfers& transfers) {
        if (core::iequals_any(verb, {"STOR", "RETR", "LIST", "NLST"})) {
            if (!is_protected_ && site_.needs_tls(transfers.session.name.str()))
                throw FtpRefusal(521, "Send PROT P first.");
            transfers.protection = is_protected_ ? tls_ : nullptr;
        }
        if (verb == "STOR")
            transfers.store(path);
        else if (verb == "RETR")
            transfers.retrieve(path);
        else if (verb == "LIST" || verb == "NLST")
            transfers.list(path, verb == "LIST");
        else if (verb == "DELE")
            transfers.remove(path);
        else if (verb == "SIZE")
            control_.reply(213, std::to_string(transfers.describe(path).size));
        else if (verb == "MDTM")
            control_.reply(
                213, fmt::format("{:%Y%m%d%H%M%S}", fmt::gmtime(core::to_unix(transfers.describe(path).modified))));
        else
            return false;
        return true;
    }

    Site& site_;
    FtpControl control_;
    std::shared_ptr<const Tls> tls_;  // the data connections resume its sessions, even after a reload
    bool is_protected_ = false;
    bool is_epsv_only_ = false;
    std::optional<std::string> user_;
    int failures_ = 0;
    std::optional<FtpTransfers> transfers_;
    bool is_over_ = false;
};

}  // namespace

void answer_ftp(Site& site, Stream stream) {
    FtpCall(site, std::move(stream)).run();
}

}  // namespace net
