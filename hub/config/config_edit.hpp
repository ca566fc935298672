// Edits the files that qwkhub itself wrote in links.d and areas.d, recognised by their first line, and no others.
// Every failure except an I/O error is a UsageError, and leaves the files unchanged.
#pragma once

#include <map>

#include "hub/config/config.hpp"

namespace hub {

// YAML for text, for a list of texts and for a link's conference numbers. Every scalar is quoted, so none is ever
// read as anything else. Throws UsageError for what is not UTF-8.
std::string yaml_text(std::string_view utf8);
std::string yaml_list(const std::vector<std::string>& texts);
std::string yaml_conferences(const std::map<core::Conference, core::AreaTag>& conferences);

struct Setting {
    std::string key;
    std::optional<std::string> yaml;  // none: remove the key
};

class ConfigEdit {
public:
    explicit ConfigEdit(const Config& config) : config_(config) {}

    // Whether the link is the only one in its file, and qwkhub wrote that file.
    [[nodiscard]] bool may_change(const Link& link) const;
    [[nodiscard]] static bool may_change(const Area& area);

    // These two return the file, which is named after `name`. An area's groupmail keys are not written.
    core::Path add_areas(std::string_view name, const std::vector<Area>& areas);
    core::Path add_link(const core::LinkName& name, const std::vector<Setting>& settings);

    // These need `may_change`. Lines that the sysop has added to the file stay.
    void change(const Link& link, const std::vector<Setting>& settings);
    void remove(const Link& link);
    void remove(const Area& area);

    // Throws UsageError if the configuration would be invalid. It does not touch the disk.
    void check() const;
    // Writes each file durably, as it is after the edit or was before it. Use toss::Writer::apply.
    enum State : std::uint8_t { before, after };
    void write(State state) const;

private:
    struct Change {
        core::Path file;
        std::optional<std::string> before, after;  // none: no such file
        bool is_link_file = false;
    };
    Change& change_of(const core::Path& file, bool is_link_file);
    [[nodiscard]] core::Path pick_file(const core::Path& folder, std::string_view name, bool reuse_generated) const;

    const Config& config_;
    std::vector<Change> changes_;
};

}  // namespace hub
