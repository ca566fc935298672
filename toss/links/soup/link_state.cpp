#include "toss/links/soup/link_state.hpp"

namespace toss::soup_links {
namespace {

// The names are stored.
namespace note {
constexpr std::string_view news_index = "soup.newsindex";
constexpr std::string_view mail_index = "soup.mailindex";
constexpr std::string_view mail = "soup.mail";
constexpr std::string_view delete_mail = "soup.deletemail";
constexpr std::string_view always_list = "soup.alwayslist";
constexpr std::string_view errors = "soup.errors";
constexpr std::string_view list = "soup.list";
constexpr std::string_view commands = "soup.commands";
constexpr std::string_view supported = "soup.supported";
constexpr std::string_view utf8_names = "soup.utf8names";
}  // namespace note

soup::Encoding encoding_with(std::string_view format, std::string_view chosen_index, soup::AreaKind kind) {
    soup::Encoding encoding = soup::Encoding::parse(format).value();
    encoding.index = soup::parse_index_type(chosen_index).value_or(encoding.index);
    encoding.kind = kind;
    return encoding;
}

}  // namespace

Preferences LinkState::preferences() const {
    return {encoding_with(link_.soup().news_format, get(note::news_index), soup::AreaKind::news),
            encoding_with(link_.soup().mail_format, get(note::mail_index), soup::AreaKind::mail),
            get(note::mail) != "n", get(note::delete_mail) != "n", get(note::always_list) == "y"};
}

void LinkState::set_preferences(const soup::Commands& commands) {
    const auto set_flag = [&](std::string_view name, std::optional<bool> value) {
        if (value) notes_.set(link_.key, name, *value ? "y" : "n");
    };
    const auto set_index = [&](std::string_view name, std::optional<soup::IndexType> type) {
        if (type) notes_.set(link_.key, name, std::string(1, static_cast<char>(*type)));
    };
    set_flag(note::mail, commands.mail);
    set_flag(note::delete_mail, commands.delete_mail);
    set_index(note::news_index, commands.news_index);
    set_index(note::mail_index, commands.mail_index);
    if (commands.list && commands.list != soup::ListWish::once)
        set_flag(note::always_list, commands.list == soup::ListWish::always);
    if (commands.list == soup::ListWish::never) notes_.erase(link_.key, note::list);
}

void LinkState::set_supported(const std::vector<std::string>& commands) {
    notes_.set(link_.key, note::supported, fmt::format("{}", fmt::join(commands, " ")));
}

bool LinkState::is_supported(std::string_view command) const {
    const std::string all = get(note::supported);
    return all.empty() ||
           std::ranges::any_of(core::words(all), [&](std::string_view each) { return core::iequals(each, command); });
}

void LinkState::set_names_in_utf8(bool is_utf8) {
    const std::string_view value = is_utf8 ? "y" : "n";
    if (get(note::utf8_names) != value) notes_.set(link_.key, note::utf8_names, value);
}

std::string LinkState::spell_name(std::string_view utf8) const {
    if (core::is_ascii(utf8)) return std::string(utf8);
    const std::string known = get(note::utf8_names);
    const core::Charset assumed = link_.soup().assume_charset.value_or(core::Charset::utf8);
    if (known == "y") return std::string(utf8);
    return core::convert(utf8, core::Charset::utf8,
                         known == "n" && assumed == core::Charset::utf8 ? core::Charset::cp1252 : assumed);
}

void LinkState::add_pending(std::string_view name, std::string_view value) {
    notes_.set(link_.key, name, value);
    requests_.set_packet_due(link_.key, true);
}

void LinkState::add_error(std::string_view text) {
    constexpr std::size_t longest_line = 500;
    constexpr std::size_t max_bytes = 30'000;
    std::string errors = get(note::errors);
    if (errors.size() > max_bytes) return;
    errors += core::printable(core::cut(text, longest_line, core::Charset::utf8)) + '\n';
    if (errors.size() > max_bytes) errors += "Further errors are left out.\n";
    add_pending(note::errors, errors);
}

void LinkState::add_commands(const soup::Commands& commands) {
    const std::string text = commands.str();
    if (!text.empty()) add_pending(note::commands, get(note::commands) + text);
}

void LinkState::add_list() {
    add_pending(note::list, "y");
}

bool LinkState::add_file(const soup::Get& get) {
    constexpr std::size_t max_files = 100;
    if (requests_.files(link_.key).size() >= max_files) return false;
    requests_.add_file(link_.key, get.file, get.put_name);
    return true;
}

Pending LinkState::pending() const {
    return {get(note::errors), get(note::commands), !get(note::list).empty(), requests_.files(link_.key)};
}

void LinkState::clear_pending() {
    for (const std::string_view name : {note::errors, note::commands, note::list}) notes_.erase(link_.key, name);
    requests_.clear_files(link_.key);
}

}  // namespace toss::soup_links
