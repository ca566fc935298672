// An inbound file, renamed so that a new upload cannot overwrite it. It stays in its folder, and its name records its
// state: .toss-ROLE-TOKEN-TRIES-NAME. Once the store has a packet with that token, the file has been imported.
#pragma once

#include "toss/links/adapter.hpp"

namespace toss {

class Claim {
public:
    // Renames the file and syncs the folder. Null if the file has gone.
    static std::optional<Claim> take(const Inbound& inbound, const core::FileInfo& file);
    // The claim that a crashed run left under this file name. Null if the name is not a claim of this inbound.
    static std::optional<Claim> resume(const Inbound& inbound, std::string_view file_name);

    // How many runs have begun to read it, this one included.
    [[nodiscard]] unsigned tries() const { return tries_; }
    void set_tries(unsigned tries);
    // Restores the file's original name. If that name is in use, the file stays claimed and its tries are reset.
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
