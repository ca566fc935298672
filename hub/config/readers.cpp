#include "hub/config/readers.hpp"

#include "core/text/spelling.hpp"

namespace hub {

const std::string* user_named(const Config& config, std::string_view name) {
    for (const Link& link : config.links) {
        if (link.is_reader() && core::is_same_name(link.user, name)) return &link.user;
    }
    const std::string* only = nullptr;
    for (const Link& link : config.links) {
        if (!link.is_reader() || !core::could_be_name(name, link.user)) continue;
        if (only != nullptr && !core::is_same_name(*only, link.user)) return nullptr;
        only = &link.user;
    }
    const std::string& sysop = config.identity.sysop;
    return only != nullptr && core::could_be_name(name, sysop) && !core::is_same_name(*only, sysop) ? nullptr : only;
}

bool is_addressed_to(const Config& config, const core::Message& message, const Link& reader) {
    const std::string name = message.utf8(message.to.name);
    if (!core::could_be_name(name, reader.user)) return false;
    const std::string* user = user_named(config, name);
    return user != nullptr && core::is_same_name(*user, reader.user);
}

}  // namespace hub
