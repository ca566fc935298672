#include "toss/links/fido/passwords.hpp"

namespace toss::fido_links {
namespace {

// A note has two or three lines: the configured password at the time, the chosen one, and the one before it.
std::string_view password_note(PasswordKind kind) {
    return kind == PasswordKind::areafix ? "fido areafix password" : "fido packet password";
}

}  // namespace

const std::string& Passwords::configured(PasswordKind kind) const {
    return kind == PasswordKind::areafix ? link_.fido().areafix_password : link_.fido().packet_password;
}

std::optional<Passwords::Choice> Passwords::choice(PasswordKind kind) const {
    const std::string note = notes_.get(link_.key, password_note(kind)).value_or("");
    const std::vector<std::string_view> lines = core::split(note, '\n');
    if (lines.size() < 2 || lines[0] != configured(kind)) return std::nullopt;
    return Choice{std::string(lines[1]), lines.size() > 2 ? std::optional<std::string>(lines[2]) : std::nullopt};
}

void Passwords::store(PasswordKind kind, const Choice& choice) {
    notes_.set(link_.key, password_note(kind),
               configured(kind) + '\n' + choice.password + (choice.previous ? '\n' + *choice.previous : ""));
}

std::string Passwords::current(PasswordKind kind) const {
    const auto chosen = choice(kind);
    return chosen ? chosen->password : configured(kind);
}

bool Passwords::is_chosen_by_link(PasswordKind kind) const {
    return choice(kind).has_value();
}

bool Passwords::accepts_packet(std::string_view given) const {
    const auto chosen = choice(PasswordKind::packet);
    if (!chosen) return core::iequals(given, configured(PasswordKind::packet));
    return core::iequals(given, chosen->password) || (chosen->previous && core::iequals(given, *chosen->previous));
}

void Passwords::choose(PasswordKind kind, std::string_view password) {
    const auto before = choice(kind);
    Choice next{std::string(password)};
    if (kind == PasswordKind::packet) next.previous = before && before->previous ? *before->previous : current(kind);
    store(kind, next);
}

void Passwords::note_packet(std::string_view given) {
    const auto chosen = choice(PasswordKind::packet);
    if (chosen && chosen->previous && core::iequals(given, chosen->password))
        store(PasswordKind::packet, {chosen->password});
}

void Passwords::forget(PasswordKind kind) {
    if (notes_.get(link_.key, password_note(kind))) notes_.erase(link_.key, password_note(kind));
}

void Passwords::forget_overridden() {
    for (const PasswordKind kind : {PasswordKind::areafix, PasswordKind::packet}) {
        if (!choice(kind)) forget(kind);
    }
}

}  // namespace toss::fido_links
