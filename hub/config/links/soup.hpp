// The kinds of SOUP link, their configuration keys, and the `soup:` section.
#pragma once

#include <map>

#include "core/mail/names.hpp"
#include "core/os/file.hpp"
#include "core/text/charset.hpp"
#include "hub/config/links/link_kind.hpp"

namespace hub {

struct Config;

struct SoupLinkSettings {
    // A message type and an index type, as AREAS spells them.
    std::string news_format = "un";
    std::string mail_format = "bn";
    std::optional<core::Charset> charset;
    bool may_put = false;

    // Of a reader.
    bool own_posts = false;
    std::vector<std::string> summaries;  // tags and patterns
    std::uint64_t summary_over = 0;      // bytes; 0: no article is too long

    // Of a host.
    std::map<std::string, core::AreaTag> newsgroups;  // its names, in lower case
    std::string mail_for = "sysop";                   // gets the mail that is addressed to nobody here
};

// The `soup:` section.
struct SoupSettings {
    std::vector<std::string> sendmail;  // the program and its arguments; empty: no Internet mail
    std::string domain;                 // of the addresses that the hub makes up
    core::Path info;                    // sent as INFO while it exists
};

extern const LinkKind soup_reader_kind, soup_host_kind, sendmail_kind;

void read_soup_section(Fields& fields, Config& config);

}  // namespace hub
