#include "toss/links/soup/requests.hpp"

#include "toss/links/soup/link_state.hpp"

namespace toss::soup_links {

void request_areas(Hub& hub, const hub::Link& host, const std::vector<std::string>& add,
                   const std::vector<std::string>& drop) {
    soup::Commands commands;
    for (const std::string& name : add) commands.subscriptions.push_back({name, true});
    for (const std::string& name : drop) commands.subscriptions.push_back({name, false});
    commands.list = soup::ListWish::once;  // shows the sysop what came of it
    LinkState(hub, host).add_commands(commands);
}

}  // namespace toss::soup_links
