#include "hub/store/links/notes.hpp"

namespace hub {

Notes::Values& Notes::of(LinkKey link) {
    const auto known = known_.find(link);
    if (known != known_.end()) return known->second;
    Values values;
    for (Rows rows = database_.query("SELECT name, value FROM notes WHERE link = ?", link); rows.next();)
        values.emplace(rows.view(0), rows.view(1));
    return known_[link] = std::move(values);
}

std::optional<std::string> Notes::get(LinkKey link, std::string_view name) {
    const Values& values = of(link);
    const auto found = values.find(name);
    return found == values.end() ? std::nullopt : std::optional(found->second);
}

void Notes::set(LinkKey link, std::string_view name, std::string_view value) {
    if (get(link, name) == value) return;
    database_.run("INSERT OR REPLACE INTO notes VALUES (?, ?, ?)", link, name, Blob{value});
    of(link)[std::string(name)] = value;
}

void Notes::erase(LinkKey link, std::string_view name) {
    if (!get(link, name)) return;
    database_.run("DELETE FROM notes WHERE link = ? AND name = ?", link, name);
    of(link).erase(std::string(name));
}

}  // namespace hub
