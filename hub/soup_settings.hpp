// The configuration keys of SOUP links.
#pragma once

#include <string>
#include <vector>

namespace hub {

class Fields;
struct Config;
struct Link;

struct SoupLinkSettings {};

// The `soup:` section.
struct SoupSettings {
    std::vector<std::string> sendmail;  // the program and its arguments; empty: no Internet mail
};

void read_soup_link(Fields& fields, Link& link);
void read_soup_section(Fields& fields, Config& config);

}  // namespace hub
