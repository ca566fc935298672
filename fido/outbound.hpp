// The Binkley-style outbound (FTS-5005), where a mailer such as binkd finds what to send to each node.
// Failures throw TryLater.
#pragma once

#include <map>

#include "core/mail/address.hpp"
#include "core/os/file.hpp"
#include "fido/file_request.hpp"

namespace fido {

enum class Flavour : std::uint8_t { normal, hold, direct, crash, immediate };

std::string_view to_string(Flavour flavour);
std::optional<Flavour> parse_flavour(std::string_view name);

// What a `domain` line of binkd says: the folder of one zone, which has no suffix. Other zones add theirs.
struct OutboundFolder {
    core::Path path;
    std::uint16_t zone = 0;
};

struct Outbound {
    OutboundFolder home;
    std::string home_domain;
    // A domain that is not here has a folder of its name beside `home`, with a suffix for every zone.
    std::map<std::string, OutboundFolder> domains;

    // The path of the node's files without an extension, such as outbound.002/00010064.pnt/00000005.
    [[nodiscard]] core::Path stem(const core::FidoAddress& node) const;
};

// The one bare packet that may wait for a node in that flavour.
core::Path netmail_packet_path(const core::Path& stem, Flavour flavour);

// The node's list of files to send in that flavour.
core::Path list_path(const core::Path& stem, Flavour flavour);
// Whether it is the name of such a list, in either case.
bool is_list_name(std::string_view name);
// The files that a list has yet to send; none if there is no list.
std::vector<core::Path> listed_files(const core::Path& list);

// Holds a node's .bsy flag, under which alone its files may change.
class BusyNode {
public:
    // Null while another holds the flag. One that a dead qwkhub left is taken over, as is any older than `stale_after`.
    static std::optional<BusyNode> lock(const core::Path& stem,
                                        std::chrono::seconds stale_after = std::chrono::hours(12));
    // Whether `lock` would fail now. It clears the same flags, and sets none.
    static bool is_busy(const core::Path& stem, std::chrono::seconds stale_after);
    // Removes the flag if a dead qwkhub left it.
    static void clear_abandoned(const core::Path& stem);

    BusyNode(BusyNode&& other) noexcept;
    BusyNode& operator=(BusyNode&&) = delete;
    ~BusyNode();

    // Each of these is durable, and changes nothing when it is repeated.

    // Has the file sent and then deleted. A file that is gone has been sent, and is not listed again.
    void list(const core::Path& file, Flavour flavour) const;
    // Has the mailer call even if there is nothing to send.
    void poll(Flavour flavour) const;
    // Replaces any waiting request for the same name. It causes no call.
    void request(const FileRequest& request) const;

private:
    BusyNode(core::Path stem, core::File flag) : stem_(std::move(stem)), flag_(std::move(flag)) {}

    core::Path stem_;
    std::optional<core::File> flag_;
};

}  // namespace fido
