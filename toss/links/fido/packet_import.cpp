#include "toss/links/fido/packet_import.hpp"

#include "fido/packet_reader.hpp"
#include "toss/links/fido/link_setup.hpp"
#include "toss/links/fido/netmail_import.hpp"
#include "toss/rules/subscriptions.hpp"

namespace toss::fido_links {
namespace {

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
    if (core::is_archive(member.bytes) && !fido::looks_like_packet(member.bytes.read(0, core::signature_size))) {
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

void import_packets(Hub& hub, Intake& intake, const core::Contents& contents, bool is_protected) {
    for (const core::Member& member : contents.members) import_member(hub, intake, member, is_protected);
}

}  // namespace toss::fido_links
