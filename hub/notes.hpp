// Small named values that an adapter keeps for a link (or, under LinkKey::hub, for itself): options that the
// link asked for, requests to be answered in its next packet. They change with the transaction around them.
#pragma once

#include <map>
#include <vector>

#include "hub/database.hpp"
#include "hub/keys.hpp"

namespace hub {

// While a link has this note, it gets a packet even with nothing queued. Packing clears it.
inline constexpr std::string_view packet_due = "due";

class Notes {
public:
    explicit Notes(Database& database) : database_(database) {}

    // From memory after the first call for a link.
    std::optional<std::string> get(LinkKey link, std::string_view name);
    // By name, without the prefix.
    std::map<std::string, std::string> with_prefix(LinkKey link, std::string_view prefix);
    std::vector<LinkKey> links_with(std::string_view name);

    void set(LinkKey link, std::string_view name, std::string_view value);
    void erase(LinkKey link, std::string_view name);

    void forget() { known_.clear(); }

private:
    using Values = std::map<std::string, std::string, std::less<>>;
    Values& of(LinkKey link);

    Database& database_;
    std::map<LinkKey, Values> known_;
};

}  // namespace hub
