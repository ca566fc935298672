// A Fido link's passwords. One that the link has chosen through AreaFix is kept in the store, and stands until the
// sysop sets that password again.
#pragma once

#include "toss/hub.hpp"

namespace toss::fido_links {

enum class PasswordKind : std::uint8_t { areafix, packet };

class Passwords {
public:
    Passwords(Hub& hub, const hub::Link& link) : notes_(hub.store.notes), link_(link) {}

    [[nodiscard]] std::string current(PasswordKind kind) const;
    [[nodiscard]] bool is_chosen_by_link(PasswordKind kind) const;
    // Packets may be on their way when a link changes its packet password. So the old one is accepted until a packet
    // has come with the new one.
    [[nodiscard]] bool accepts_packet(std::string_view given) const;

    // These change the store.
    void choose(PasswordKind kind, std::string_view password);
    void note_packet(std::string_view given);
    void forget(PasswordKind kind);
    // Forgets those that the configuration has overridden.
    void forget_overridden();

private:
    struct Choice {
        std::string password;
        std::optional<std::string> previous;
    };
    [[nodiscard]] const std::string& configured(PasswordKind kind) const;
    [[nodiscard]] std::optional<Choice> choice(PasswordKind kind) const;
    void store(PasswordKind kind, const Choice& choice);

    hub::Notes& notes_;
    const hub::Link& link_;
};

}  // namespace toss::fido_links
