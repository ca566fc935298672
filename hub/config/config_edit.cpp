#include "hub/config/config_edit.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/os/folder.hpp"
#include "core/os/scratch.hpp"
#include "core/text/text_file.hpp"
#include "hub/config/declarations.hpp"

namespace hub {
namespace {

constexpr std::string_view generated_marker = "# Written by qwkhub.";

std::string generated_header() {
    return fmt::format("{} You may edit it; without this line, qwkhub never will again.\n", generated_marker);
}

std::optional<std::string> text_of_file(const core::Path& file) {
    if (!core::path_exists(file)) return std::nullopt;
    std::string text = core::decode_text_file(core::read_file(file), file.string(), std::nullopt);
    if (!text.ends_with('\n')) text += '\n';
    return text;
}

bool is_generated(const core::Path& file) {
    return !file.empty() && text_of_file(file).value_or("").starts_with(generated_marker);
}

// Erases the first line for which `begins` is true, and the following lines that start with one of `continuations`.
// Returns the offset of the erased text, or the text's size if no line matched.
template <class Test>
std::size_t cut_item(std::string& text, const Test& begins, std::string_view continuations) {
    const auto line_after = [&](std::size_t start) { return text.find('\n', start) + 1; };
    std::size_t start = 0;
    for (int line = 1; start < text.size() && !begins(line, std::string_view(text).substr(start)); ++line)
        start = line_after(start);
    if (start == text.size()) return start;
    std::size_t end = line_after(start);
    while (end < text.size() && continuations.find(text[end]) != std::string_view::npos) end = line_after(end);
    text.erase(start, end - start);
    return start;
}

void set_keys(std::string& text, const std::vector<Setting>& settings) {
    for (const Setting& setting : settings) {
        const std::string opening = setting.key + ':';
        const std::size_t place = cut_item(
            text, [&](int /*line*/, std::string_view rest) { return core::istarts_with(rest, opening); }, " -");
        if (setting.yaml) text.insert(place, fmt::format("{} {}\n", opening, *setting.yaml));
    }
}

std::string area_line(const Area& area) {
    const Area usual = Area::with_tag(area.tag);
    std::string line = "- {tag: " + yaml_text(area.tag.str());
    if (area.conference) line += fmt::format(", conference: \"{}\"", core::number(*area.conference));
    if (!area.title.empty() && area.title != usual.title) line += ", title: " + yaml_text(area.title);
    if (area.newsgroup != usual.newsgroup) line += ", newsgroup: " + yaml_text(area.newsgroup);
    if (area.restricted) line += ", restricted: \"true\"";
    if (!area.gate) line += ", gate: \"false\"";
    if (area.keep_days) line += fmt::format(", keep_days: \"{}\"", area.keep_days->count());
    if (area.keep_messages) line += fmt::format(", keep_messages: \"{}\"", *area.keep_messages);
    return line + "}\n";
}

}  // namespace

std::string yaml_text(std::string_view utf8) {
    if (!core::is_utf8(utf8)) throw core::UsageError("a name, title or password is not UTF-8");
    std::string quoted = "\"";
    for (const char c : utf8) {
        if (c == '"' || c == '\\') quoted += '\\';
        if ((c >= 0 && c < ' ') || c == '\x7F')
            quoted += fmt::format("\\x{:02x}", static_cast<int>(c));
        else
            quoted += c;
    }
    return quoted + '"';
}

std::string yaml_list(const std::vector<std::string>& texts) {
    std::vector<std::string> items;
    for (const std::string& text : texts) items.push_back(yaml_text(text));
    return fmt::format("[{}]", fmt::join(items, ", "));
}

std::string yaml_conferences(const std::map<core::Conference, core::AreaTag>& conferences) {
    std::vector<std::string> items;
    for (const auto& [conference, tag] : conferences)
        items.push_back(fmt::format("\"{}\": {}", core::number(conference), yaml_text(tag.str())));
    return fmt::format("{{{}}}", fmt::join(items, ", "));
}

bool ConfigEdit::may_change(const Link& link) const {
    const auto shares_file = [&](const Link& other) { return other.location.file == link.location.file; };
    return link.location.file != config_.paths.config && is_generated(link.location.file) &&
           std::ranges::count_if(config_.links, shares_file) == 1;
}

bool ConfigEdit::may_change(const Area& area) {
    return is_generated(area.location.file);
}

ConfigEdit::Change& ConfigEdit::change_of(const core::Path& file, bool is_link_file) {
    const auto text = text_of_file(file);
    return changes_.emplace_back(Change{file, text, text.value_or(generated_header()), is_link_file});
}

core::Path ConfigEdit::pick_file(const core::Path& folder, std::string_view name, bool reuse_generated) const {
    const std::string stem = core::safe_file_name(name);
    for (int count = 1;; ++count) {
        core::Path file = folder / (count == 1 ? stem + ".yaml" : fmt::format("{}-{}.yaml", stem, count));
        if (std::ranges::any_of(changes_, [&](const Change& each) { return each.file == file; })) continue;
        if (!core::path_exists(file) || (reuse_generated && is_generated(file))) return file;
    }
}

core::Path ConfigEdit::add_areas(std::string_view name, const std::vector<Area>& areas) {
    Change& change = change_of(pick_file(config_.paths.areas_d, core::lower(name), true), false);
    for (const Area& area : areas) change.after.value() += area_line(area);
    return change.file;
}

core::Path ConfigEdit::add_link(const core::LinkName& name, const std::vector<Setting>& settings) {
    Change& change = change_of(pick_file(config_.paths.links_d, name.str(), false), true);
    change.after.value() += fmt::format("name: {}\n", yaml_text(name.str()));
    set_keys(change.after.value(), settings);
    return change.file;
}

void ConfigEdit::change(const Link& link, const std::vector<Setting>& settings) {
    set_keys(change_of(link.location.file, true).after.value(), settings);
}

void ConfigEdit::remove(const Link& link) {
    change_of(link.location.file, true).after.reset();
}

void ConfigEdit::remove(const Area& area) {
    Change& change = change_of(area.location.file, false);
    std::string& text = change.after.value();
    const std::vector<Value> items = Value::parse(text, change.file).items("areas");
    const auto item = std::ranges::find_if(items, [&](const Value& each) { return read_area(each).tag == area.tag; });
    if (item == items.end()) return;
    if (items.size() == 1) return change.after.reset();
    const int first = item->location().line;
    cut_item(
        text, [&](int line, std::string_view /*rest*/) { return line == first; }, " ");
    if (Value::parse(text, change.file).items("areas").size() + 1 != items.size())
        throw core::UsageError(
            fmt::format("{} shares its lines with other areas; delete it at {}", area.tag, area.location.str()));
}

void ConfigEdit::check() const {
    Config config = config_;
    try {
        for (const Change& change : changes_) {
            std::erase_if(config.areas, [&](const Area& each) { return each.location.file == change.file; });
            std::erase_if(config.links, [&](const Link& each) { return each.location.file == change.file; });
            Value document = Value::parse(change.after.value_or(""), change.file);
            document.set_home(config.paths.config.parent_path());
            for (const Value& item : document.items(change.is_link_file ? "links" : "areas")) {
                if (change.is_link_file)
                    config.links.push_back(read_link(item, config.identity));
                else
                    config.areas.push_back(read_area(item));
            }
        }
        check_declarations(config);
    } catch (const core::UsageError& error) {
        // Strip "file:line:" from the error if the file is new, since the sysop cannot look at it.
        std::string_view cause = error.what();
        for (const Change& change : changes_) {
            if (!change.before && cause.starts_with(change.file.string() + ':'))
                cause.remove_prefix(cause.find(": ", change.file.size() + 1) + 2);
        }
        throw core::UsageError(fmt::format("nothing was changed, since the configuration would be wrong: {}", cause));
    }
}

void ConfigEdit::write(State state) const {
    for (const Change& change : changes_) {
        core::make_folders(change.file.parent_path());
        if (const auto& text = state == after ? change.after : change.before) {
            core::write_durably(change.file, *text, change.is_link_file ? 0600 : 0666);
        } else {
            core::remove_file(change.file);
            core::sync_folder(change.file.parent_path());
        }
    }
}

}  // namespace hub
