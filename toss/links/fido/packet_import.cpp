#include "toss/links/fido/packet_import.hpp"

#include "fido/file_names.hpp"
#include "fido/packet_reader.hpp"
#include "groupmail/file_name.hpp"
#include "toss/links/fido/link_setup.hpp"
#include "toss/links/fido/netmail_import.hpp"
#include "toss/links/groupmail/relay.hpp"
#include "toss/rules/subscriptions.hpp"

namespace toss::fido_links {
namespace {

constexpr std::size_t signature_bytes = 256;

class PacketImport {
public:
    PacketImport(Hub& hub, Intake& intake, Sender sender) : hub_(hub), intake_(intake), sender_(std::move(sender)) {}

    void read(fido::PacketReader& reader) {
        const core::FidoAddress& from = reader.header().from;
        intake_.set_sender(sender_.link, from.str());
        reader.assume(assumptions_for(hub_.config, sender_.link));
        for (fido::Decoded decoded; reader.next(decoded);) {
            if (is_echomail_by_kludge(decoded)) {
                decoded.area = decoded.kludge_area;
                const bool is_private = decoded.message.is_private;
                fido::as_post(decoded.message);
                decoded.message.is_private = is_private;
            }
            if (decoded.area)
                echomail(*decoded.area, decoded.message);
            else
                import_netmail(hub_, intake_, sender_, decoded);
        }
    }

private:
    // FSC-0074 lets echomail open with ^AAREA, as group netmail does.
    [[nodiscard]] bool is_echomail_by_kludge(const fido::Decoded& decoded) const {
        return decoded.kludge_area && !decoded.message.seen_by.empty() && group_of(hub_, decoded) == nullptr;
    }

    void echomail(const std::string& name, core::Message& message) {
        const auto tag = core::AreaTag::parse(name);
        const hub::Area* area = tag ? hub_.roster.area(*tag) : nullptr;
        if (sender_.is_this_hub && area != nullptr && intake_.is_known(*area, message)) {
            intake_.post(nullptr, *area, std::move(message));
        } else if (sender_.trust != Trust::full) {
            intake_.hold(name, message, sender_.reason);
        } else if (!tag) {
            intake_.hold(name, message, fmt::format("its AREA line is invalid: {}", core::AreaTag::rule()));
        } else if (area == nullptr && !sender_.link->create_areas) {
            intake_.hold(
                name, message,
                fmt::format("there is no area {}; add it, or give {} create_areas: true", *tag, sender_.link->name));
        } else {
            intake_.post(sender_.link, area != nullptr ? *area : create_area(*tag), std::move(message));
        }
    }

    const hub::Area& create_area(const core::AreaTag& tag) {
        const hub::Area& area = hub_.roster.create_area(tag);
        Subscriptions(hub_, *sender_.link).subscribe(area, Requester::sysop);
        intake_.problems.warn(
            fmt::format("the area {} was created, as conference {}{}", tag, core::number(area.number()),
                        area.restricted ? "; it is restricted, as it was before it left the configuration" : ""));
        return area;
    }

    Hub& hub_;
    Intake& intake_;
    Sender sender_;
};

void import_member(Hub& hub, Intake& intake, const core::Member& member, bool is_protected) {
    if (core::looks_like_archive(member.bytes.read(0, signature_bytes)) &&
        !fido::looks_like_packet(member.bytes.read(0, signature_bytes))) {
        intake.problems.damage(member.name + " is an archive within an archive; unpack it by hand if you trust it");
        return;
    }
    std::optional<fido::PacketReader> reader;
    try {
        reader.emplace(member.bytes, member.name, hub.config.limits, intake.problems);
    } catch (const core::BadInput& error) {
        // The bundle's other packets are still read. The reader has already reported a truncated header.
        if (!intake.problems.is_cut_off()) intake.problems.damage(error.what());
        return;
    }
    PacketImport(hub, intake, identify_sender(hub, reader->header(), is_protected)).read(*reader);
}

}  // namespace

bool is_fido_mail(const Hub& hub, const core::FileInfo& file) {
    const std::string name = file.name();
    const auto group_file = groupmail::FileName::parse(name);
    if (group_file && group_links::conference(hub.roster, group_file->id) != nullptr) return false;
    if (fido::is_packet_name(name) || fido::is_bundle_name(name)) return true;
    if (fido::is_partial_name(name)) return false;

    std::string start;
    try {
        start = core::Bytes(core::File::open(file.path)).read(0, signature_bytes);
    } catch (const core::TryLater&) {
        return false;  // another program has just removed it, or we may not read it
    }
    if (fido::looks_like_packet(start)) return true;
    // Every archive format has its first member's name near the start.
    const bool holds_packets = core::looks_like_archive(start) && core::lower(start).find(".pkt") != std::string::npos;
    return holds_packets && !(group_file && group_file->holds_mail());
}

void import_packets(Hub& hub, Intake& intake, const core::Contents& contents, bool is_protected) {
    for (const core::Member& member : contents.members) import_member(hub, intake, member, is_protected);
}

}  // namespace toss::fido_links
