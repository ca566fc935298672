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
    // A message type and an index type, as in the encoding field of SOUP's AREAS file.
    std::string news_format = "un";
    std::string mail_format = "bn";
    std::optional<core::Charset> charset;
    std::optional<core::Charset> assume_charset;  // of its 8-bit text that has no label; by default `charset`
    bool may_put = false;

    // Of a reader.
    bool own_posts = false;
    std::vector<std::string> summaries;  // tags and patterns of the areas sent as summaries only
    std::uint64_t summary_over = 0;      // an article of more bytes is sent as a summary; 0: no limit

    // Of a host.
    std::map<std::string, core::AreaTag> newsgroups;  // by the host's name for each, in UTF-8
    std::string mail_for = "sysop";                   // gets the mail for unknown recipients
};

// The `soup:` section.
struct SoupSettings {
    std::vector<std::string> sendmail;  // the program and its arguments; empty: no Internet mail
    std::string domain;                 // of the email addresses that the hub generates
    core::Path info;                    // sent as the packet's INFO file, if it exists
};

extern const LinkKind soup_reader_kind, soup_host_kind, sendmail_kind;

void read_soup_section(Fields& fields, Config& config);

}  // namespace hub
