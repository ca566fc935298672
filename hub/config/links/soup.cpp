#include "hub/config/links/soup.hpp"

#include <algorithm>
#include <functional>

#include "hub/config/config.hpp"
#include "hub/config/fields.hpp"

namespace hub {
namespace {

void read_soup_format(Fields& fields, std::string_view key, std::string_view message_types, std::string& into) {
    const auto value = fields.find(key);
    if (!value) return;
    into = value->text();
    if (into.size() == 1) into += into == "i" ? 'c' : 'n';
    const std::string_view index_types = into.starts_with('i') ? "cC" : "ncCi";
    if (into.size() != 2 || message_types.find(into[0]) == std::string_view::npos ||
        index_types.find(into[1]) == std::string_view::npos) {
        value->fail(fmt::format("give a message type ({}) and an index type ({}), such as un",
                                fmt::join(message_types, " "), fmt::join(index_types, " ")));
    }
}

void read_newsgroups(Fields& fields, Link& link, SoupLinkSettings& soup) {
    const auto map = fields.find("newsgroups");
    if (!map) return;
    std::set<std::string> names;
    for (const auto& [name, area] : map->pairs()) {
        const auto tag = area.as<core::AreaTag>();
        const std::string& text = name.text();
        if (text.empty() || text != core::trim(core::one_line(text)) || text.find(',') != std::string::npos)
            name.fail("a newsgroup's name is one line, with no comma and no space at either end");
        if (!link.mapped_areas.insert(tag).second)
            area.fail(fmt::format("{} has a newsgroup of this link already", tag));
        if (!names.insert(core::lower(text)).second) name.fail("this newsgroup is named twice");
        soup.newsgroups.emplace(text, tag);
        link.areas.add(tag);
    }
}

bool is_host_name_char(char c) {
    return core::is_letter(c) || core::is_digit(c) || c == '-';
}

bool is_host_name(std::string_view name) {
    return !name.empty() && std::ranges::all_of(core::split(name, '.'), [](std::string_view label) {
        return !label.empty() && std::ranges::all_of(label, is_host_name_char);
    }) && !name.ends_with('.');
}

void read_soup_keys(Fields& fields, Link& link, const Identity& /*hub*/) {
    auto& soup = link.settings.emplace<SoupLinkSettings>();
    const bool is_host = link.is_uplink();
    if (is_host) soup.news_format = "Bn";
    read_soup_format(fields, "news_format", is_host ? "umMbB" : "umMbBi", soup.news_format);
    read_soup_format(fields, "mail_format", "umMbB", soup.mail_format);
    fields.read("charset", soup.charset);
    soup.assume_charset = soup.charset;
    fields.read("assume_charset", soup.assume_charset);
    fields.read("may_put", soup.may_put);
    if (is_host) {
        read_newsgroups(fields, link, soup);
        fields.read("user", soup.mail_for);
        return;
    }
    fields.read("own_posts", soup.own_posts);
    fields.read("summaries", soup.summaries);
    fields.read_bytes("summary_over", soup.summary_over);
    const std::size_t at = link.email.find('@');
    if (!link.email.empty() && (at == 0 || at == std::string::npos || !is_host_name(link.email.substr(at + 1))))
        fields.need("email").fail("give an address such as joe@example.org");
}

}  // namespace

// SOUP has no rule for the name of a packet.
constexpr LinkKind soup_reader_kind{.name = "soup-reader",
                                    .network = core::Format::local,
                                    .role = Role::reader,
                                    .adapter = "soup",
                                    .read_keys = read_soup_keys,
                                    .outgoing_packet = "{hub}.SOUP",
                                    .incoming_packet = "REPLY.ZIP",
                                    .takes_any_upload_name = true};

constexpr LinkKind soup_host_kind{.name = "soup-host",
                                  .network = core::Format::internet,
                                  .role = Role::uplink,
                                  .adapter = "soup",
                                  .read_keys = read_soup_keys,
                                  .outgoing_packet = "REPLY.ZIP",
                                  .incoming_packet = "{link}.SOUP",
                                  .takes_any_upload_name = true};

constexpr LinkKind sendmail_kind{.name = "sendmail",
                                 .network = core::Format::internet,
                                 .role = Role::built_in,
                                 .adapter = "sendmail",
                                 .built_in_name = "(sendmail)"};

void read_soup_section(Fields& fields, Config& config) {
    SoupSettings& soup = config.soup;
    const core::Path home = config.paths.config.parent_path();
    fields.read("sendmail", soup.sendmail);
    if (!soup.sendmail.empty() && soup.sendmail[0].find('/') != std::string::npos && !soup.sendmail[0].starts_with('/'))
        soup.sendmail[0] = (home / soup.sendmail[0]).string();

    soup.domain = core::lower(config.identity.id.str());
    std::ranges::replace_if(soup.domain, std::not_fn(is_host_name_char), '-');
    soup.domain += ".invalid";
    fields.read("domain", soup.domain);
    if (!is_host_name(soup.domain)) fields.need("domain").fail("give a host name such as hub.example.org");

    fields.read("info", soup.info, config.paths.files / "INFO");
}

}  // namespace hub
