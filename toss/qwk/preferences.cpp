#include "toss/qwk/preferences.hpp"

#include <map>

namespace toss::qwk_links {
namespace {

constexpr std::string_view file_request_prefix = "qwk.request.";

// These names are stored.
std::string_view preference_note(qwk::Verb which) {
    static const std::map<qwk::Verb, std::string_view> names{{qwk::Verb::own, "qwk.own"},
                                                             {qwk::Verb::bulletins, "qwk.bulletins"},
                                                             {qwk::Verb::files, "qwk.files"},
                                                             {qwk::Verb::welcome, "qwk.welcome"},
                                                             {qwk::Verb::goodbye, "qwk.goodbye"},
                                                             {qwk::Verb::indexes, "qwk.indexes"},
                                                             {qwk::Verb::max_bytes, "qwk.max_bytes"},
                                                             {qwk::Verb::max_per_conference, "qwk.max_per_conference"},
                                                             {qwk::Verb::max_messages, "qwk.max_messages"}};
    return names.at(which);
}

std::string selection_note(const hub::Area& area) {
    return fmt::format("qwk.only.{}", hub::raw(area.key));
}

}  // namespace

std::optional<bool> Preferences::is_on(qwk::Verb which) const {
    const auto value = amount(which);
    return value ? std::optional(*value != 0) : std::nullopt;
}

std::optional<std::uint64_t> Preferences::amount(qwk::Verb which) const {
    return core::parse_number<std::uint64_t>(notes_.get(link_, preference_note(which)).value_or(""));
}

void Preferences::set(qwk::Verb which, std::uint64_t value) {
    notes_.set(link_, preference_note(which), std::to_string(value));
}

qwk::Selection Preferences::selection(const hub::Area& area) const {
    const auto value = notes_.get(link_, selection_note(area));
    if (!value) return qwk::Selection::all;
    return *value == "yours" ? qwk::Selection::personal : qwk::Selection::personal_and_all;
}

void Preferences::select(const hub::Area& area, qwk::Selection selection) {
    if (selection == qwk::Selection::personal || selection == qwk::Selection::personal_and_all)
        notes_.set(link_, selection_note(area), selection == qwk::Selection::personal ? "yours" : "yours all");
    else
        notes_.erase(link_, selection_note(area));
}

std::vector<std::string> Preferences::requested_files() const {
    std::vector<std::string> names;
    for (const auto& note : notes_.with_prefix(link_, file_request_prefix)) names.push_back(note.first);
    return names;
}

void Preferences::request_file(std::string_view name) {
    notes_.set(link_, std::string(file_request_prefix).append(name), "yes");
    notes_.set(link_, hub::packet_due, "yes");
}

void Preferences::forget_request(std::string_view name) {
    notes_.erase(link_, std::string(file_request_prefix).append(name));
}

bool is_selected(const core::Message& message, qwk::Selection selection, std::string_view user) {
    if (selection == qwk::Selection::all || message.is_for(user)) return true;
    return selection == qwk::Selection::personal_and_all && message.is_for("All");
}

}  // namespace toss::qwk_links
