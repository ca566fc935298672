#include "toss/links/fido/requests.hpp"

#include "core/error.hpp"
#include "toss/import/intake.hpp"

namespace toss::fido_links {

void request_areas(Hub& hub, const hub::Link& link, const std::vector<std::string>& add,
                   const std::vector<std::string>& drop) {
    if (link.fido.areafix_password.empty()) {
        throw core::UsageError(fmt::format("{}: {} has no areafix_password; add the one that its sysop gave you",
                                           link.location.str(), link.name));
    }
    std::string text;
    for (const std::string& tag : add) text += '+' + core::one_line(tag) + '\n';
    for (const std::string& tag : drop) text += '-' + core::one_line(tag) + '\n';
    core::Message request = compose(hub.config.identity, hub.config.identity.sysop, link.fido.areafix_password, text + "---\n");
    request.to = {link.fido.areafix_name, link.address};
    Report report;
    Intake(hub, report).request(link, std::move(request));
}

}  // namespace toss::fido_links
