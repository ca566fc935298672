#include "tools/qwkhub/link_setup.hpp"

#include "tools/qwkhub/link_passwords.hpp"
#include "tools/qwkhub/output.hpp"
#include "tools/qwkhub/running.hpp"

namespace tools {
namespace {

struct PasswordOptions : SecretOptions {
    std::string name;
    bool json = false;
};

Status change_link_password(const Invocation& invocation, const PasswordOptions& options) {
    toss::Hub hub(load_config(invocation));
    const hub::Link& link = hub.roster.need_link(options.name);
    const bool is_fido = link.type == hub::LinkType::fido;
    hub::ConfigEdit edit(hub.config);
    if (!edit.may_change(link)) {
        throw core::UsageError(fmt::format(
            "{} is declared at {}, which qwkhub does not rewrite. There, set {}", link.name, link.location.str(),
            is_fido                      ? "packet_password and areafix_password"
            : is_called_by_us(link.type) ? "password"
                                         : "password_hash to what \"qwkhub hash-password\" prints"));
    }
    if (!is_fido && (options.only_packet || options.only_areafix))
        throw core::UsageError("--packet and --areafix are for Fido links");
    const std::vector<Secret> secrets = make_secrets(link.type, options);
    if (secrets.empty())
        throw core::UsageError(
            fmt::format("the sysop of {} chooses our password; give it with --password-stdin", link.name));
    const toss::Lock lock(hub);
    std::vector<hub::Setting> settings = settings_for(secrets);
    // Beside a url, the plain password is ours at that host.
    if (!link.transport.url.empty()) std::erase_if(settings, [](const hub::Setting& each) { return !each.yaml; });
    edit.change(link, settings);
    edit.apply();
    hub.log.write(fmt::format("changed: the password of {}", link.name));
    if (options.json) {
        print_secrets(link, secrets, options);
        return Status::done;
    }
    print_line(fmt::format("Changed {}.", link.location.file.string()));
    show_secrets(secrets, options);
    return Status::done;
}

}  // namespace

void add_link_password(Command& link) {
    const auto options = std::make_shared<PasswordOptions>();
    link.add("password", "Give a link a new password",
             "qwkhub link password ALPHA\nqwkhub link password uplink --packet --password-stdin")
        .need("NAME", options->name, "The link")
        .flag("--password-stdin", options->from_stdin, "Read it from standard input instead of making one")
        .flag("--packet", options->only_packet, "Of a Fido link, change only the packet password")
        .flag("--areafix", options->only_areafix, "Of a Fido link, change only the AreaFix password")
        .flag("--json", options->json, "Print JSON")
        .does([options](const Invocation& invocation) { return change_link_password(invocation, *options); });
}

}  // namespace tools
