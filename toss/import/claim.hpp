// A file that was taken out of the way of new uploads. It stays in its folder under a name that says all there is to
// know of it: .toss-ROLE-TOKEN-TRIES-NAME. Once the store has a packet with that token, the file is done with.
#pragma once

#include "toss/links/adapter.hpp"

namespace toss {

class Claim {
public:
    // Renames the file and syncs the folder. Null if the file has gone.
    static std::optional<Claim> take(const Inbound& inbound, const core::FileInfo& file);
    // The claim that a dead run left under this name, if it is one of this inbound's.
    static std::optional<Claim> resume(const Inbound& inbound, std::string_view file_name);

    // How many runs have begun to read it, this one included.
    [[nodiscard]] unsigned tries() const { return tries_; }
    void set_tries(unsigned tries);
    // Returns it to its own name, unless that has been taken.
    void give_back();

    [[nodiscard]] const std::string& token() const { return token_; }
    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] core::Path path() const;
    [[nodiscard]] Arrival arrival() const;

private:
    Claim(const Inbound& inbound, std::string token, unsigned tries, std::string name)
        : inbound_(&inbound), token_(std::move(token)), tries_(tries), name_(std::move(name)) {}

    const Inbound* inbound_;
    std::string token_;
    unsigned tries_;
    std::string name_;
};

}  // namespace toss
