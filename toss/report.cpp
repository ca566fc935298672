#include "toss/report.hpp"

namespace toss {

void Report::warn(Log& log, std::string text) {
    constexpr std::size_t max_shown = 200;
    log.write("warning: " + text);
    if (warnings.size() < max_shown) warnings.push_back(std::move(text));
}

void Report::trouble(Log& log, const hub::Link* link, std::string_view cause) {
    if (link != nullptr) link_troubles.emplace(link->key, cause);
    std::string line = link != nullptr ? fmt::format("{}: {}", link->name, cause) : std::string(cause);
    if (std::find(troubles.begin(), troubles.end(), line) != troubles.end()) return;
    log.write("trouble: " + line);
    troubles.push_back(std::move(line));
}

bool continue_on_error(Hub& hub, Report& report, const hub::Link* link, const std::function<void()>& work) {
    try {
        work();
        return true;
    } catch (const hub::StoreError&) {
        throw;
    } catch (const core::UsageError&) {
        throw;
    } catch (const std::exception& error) {
        report.trouble(hub.log, link, error.what());
        return false;
    }
}

}  // namespace toss
