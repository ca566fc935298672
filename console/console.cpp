#include "console/console.hpp"

#include <sodium.h>

#include <algorithm>

#include "console/pages/pages.hpp"
#include "core/mail/body.hpp"

namespace console {
namespace {

using net::HttpRequest;
using net::HttpResponse;

constexpr std::string_view content_policy =
    "default-src 'none'; style-src 'self'; img-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'";

HttpResponse respond(int status, std::string_view type, std::string body) {
    return {status,
            {{"Content-Type", fmt::format("{}; charset=utf-8", type)},
             {"Content-Security-Policy", std::string(content_policy)},
             {"X-Content-Type-Options", "nosniff"},
             {"Referrer-Policy", "no-referrer"},
             {"Cross-Origin-Resource-Policy", "same-origin"},
             {"Cache-Control", "no-store"}},
            std::move(body)};
}

HttpResponse respond_with_page(int status, Page page, net::Site& site, std::size_t held_files) {
    Records tabs;
    for (const Tab& tab : {overview_tab, links_tab, areas_tab, messages_tab, trace_tab, held_tab}) {
        tabs.push_back({{"label", std::string(tab.label)},
                        {"href", std::string(tab.href)},
                        {"is_current", tab.href == page.tab.href},
                        {"count", tab.href == held_tab.href && held_files > 0 ? grouped(held_files) : ""}});
    }
    const hub::Identity identity = site.tosser.config()->identity;
    page.values.insert(page.values.end(), {{"title", page.title},
                                           {"token", site.csrf_secret},
                                           {"hub_id", identity.id.str()},
                                           {"hub_name", identity.name},
                                           {"version", QWKHUB_VERSION},
                                           {"now", core::format_local(core::now())},
                                           {"tabs", std::move(tabs)}});
    page.values.push_back({"content", render(embedded_file(page.file), page.values)});
    return respond(status, "text/html", render(embedded_file("layout.html"), page.values).html);
}

HttpResponse respond_with_error(int status, std::string title, std::string cause, net::Site& site) {
    return respond_with_page(status, {{}, std::move(title), "error.html", {{"cause", std::move(cause)}}}, site, 0);
}

// A path's parts, decoded: /links/A%23B is {"links", "A#B"}.
class Route {
public:
    explicit Route(std::string_view path) {
        for (const std::string_view part : core::split(path, '/')) {
            if (!part.empty()) parts_.push_back(percent_decode(part));
        }
    }

    // "*" stands for any part.
    [[nodiscard]] bool is(std::initializer_list<std::string_view> pattern) const {
        return std::equal(
            pattern.begin(), pattern.end(), parts_.begin(), parts_.end(),
            [](std::string_view wanted, std::string_view part) { return wanted == "*" || wanted == part; });
    }
    [[nodiscard]] const std::string& name() const { return parts_.at(1); }
    template <class Key>
    [[nodiscard]] Key key() const {
        return key_from<Key>(name());
    }

private:
    std::vector<std::string> parts_;
};

Page page_at(toss::Hub& hub, const Route& route, const Form& query) {
    if (route.is({})) return overview_page(hub);
    if (route.is({"links"})) return links_page(hub);
    if (route.is({"links", "*"})) return link_page(hub, route.name());
    if (route.is({"areas"})) return areas_page(hub);
    if (route.is({"messages"})) return messages_page(hub, query);
    if (route.is({"messages", "*"})) return message_page(hub, route.key<hub::MessageKey>());
    if (route.is({"messages", "*", "trace"})) return trace_page(hub, route.key<hub::MessageKey>());
    if (route.is({"trace"})) return trace_search_page(hub, query);
    if (route.is({"held"})) return held_list_page(hub, {});
    if (route.is({"held", "*"})) return held_file_page(hub, route.key<hub::HeldKey>());
    if (route.is({"held", "*", "drop"})) return drop_question_page(hub, route.key<hub::HeldKey>());
    throw NotFound("there is no such page");
}

HttpResponse answer_get(const Route& route, const Form& query, net::Site& site) {
    if (route.is({"style.css"})) return respond(200, "text/css", std::string(embedded_file("style.css")));
    if (route.is({"icon.svg"})) return respond(200, "image/svg+xml", std::string(embedded_file("icon.svg")));
    toss::Hub hub(*site.tosser.config());
    if (route.is({"metrics"})) return respond(200, "text/plain; version=0.0.4", metrics(hub));
    if (route.is({"messages", "*", "text"}))
        return respond(200, "text/plain", core::plain_text(need_message(hub, route.key<hub::MessageKey>()).message));
    return respond_with_page(200, page_at(hub, route, query), site, hub.store.held.keys().size());
}

bool is_our_token(std::string_view token, std::string_view secret) {
    return !secret.empty() && token.size() == secret.size() &&
           ::sodium_memcmp(token.data(), secret.data(), secret.size()) == 0;
}

HttpResponse answer_change(const Form& form, net::Site& site) {
    if (!is_our_token(form["token"], site.csrf_secret)) {
        return respond_with_error(403, "Nothing was changed",
                                  "the form came from another site, or from before the server was restarted; load the "
                                  "page again and repeat it",
                                  site);
    }
    Outcome outcome;
    site.tosser.run([&](toss::Hub& hub) { outcome = change_held(hub, form); });
    toss::Hub hub(*site.tosser.config());
    return respond_with_page(200, held_list_page(hub, outcome), site, hub.store.held.keys().size());
}

}  // namespace

HttpResponse answer(const HttpRequest& request, net::Site& site) {
    std::string_view target = request.target;
    const Route route(core::take_until(target, '?'));
    try {
        if (request.method == "GET" || request.method == "HEAD") return answer_get(route, Form(target), site);
        if (request.method == "POST" && route.is({"held"})) return answer_change(Form(request.body), site);
        HttpResponse refusal = respond_with_error(405, "Not allowed", "this page takes no " + request.method, site);
        refusal.headers.emplace_back("Allow", route.is({"held"}) ? "GET, HEAD, POST" : "GET, HEAD");
        return refusal;
    } catch (const NotFound& error) {
        return respond_with_error(404, "Not found", error.what(), site);
    } catch (const core::TryLater& error) {
        return respond_with_error(503, "Try again later", error.what(), site);
    } catch (const std::exception& error) {
        return respond_with_error(500, "Something is wrong", error.what(), site);
    }
}

}  // namespace console
