#include "toss/links/qwk/preferences.hpp"

#include <map>

namespace toss::qwk_links {
namespace {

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

}  // namespace toss::qwk_links
