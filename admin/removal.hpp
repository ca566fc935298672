// Taking a link or an area away, with the mail that waits for it. It may have left the configuration already.
#pragma once

#include "toss/hub.hpp"

namespace admin {

// The constructors only look. They throw UsageError for an unknown name, and for what the sysop's own YAML declares.
// `carry_out` needs the lock; the file goes first, and running it again finishes what a dead run began.

class LinkRemoval {
public:
    LinkRemoval(toss::Hub& hub, std::string_view name);
    // Messages that the link would never get. The netmail among them is rerouted or bounced.
    [[nodiscard]] std::uint64_t undelivered() const;
    void carry_out();

    [[nodiscard]] std::string name() const { return hub_.roster.name_of(key_); }

private:
    toss::Hub& hub_;
    hub::LinkKey key_{};
};

class AreaRemoval {
public:
    AreaRemoval(toss::Hub& hub, std::string_view tag);
    // Deliveries that would never be made.
    [[nodiscard]] std::uint64_t undelivered() const;
    void carry_out();

    [[nodiscard]] std::string name() const { return hub_.roster.name_of(key_); }

private:
    toss::Hub& hub_;
    hub::AreaKey key_{};
};

}  // namespace admin
