// Shows packets, bundles, group files and stored messages.
#include <algorithm>

#include "core/error.hpp"
#include "fido/file_names.hpp"
#include "fido/layout.hpp"
#include "fido/packet_reader.hpp"
#include "fido/stored_message.hpp"
#include "groupmail/file_name.hpp"
#include "toss/links/inspection.hpp"

namespace toss::fido_links {
namespace {

std::string start_of(const core::Member& member) {
    return member.bytes.read(0, sizeof(fido::StoredRecord));
}

bool is_packet_member(const core::Member& member) {
    return fido::is_packet_name(member.name) || fido::looks_like_packet(start_of(member));
}

bool is_stored_member(const core::Member& member) {
    return fido::stored_message_number(member.name) || fido::looks_like_stored_message(start_of(member));
}

// The GroupMail ID, if this is a group file. A name can fit both that and a bundle, so the first message decides.
std::optional<core::GroupId> conference_of(const core::Member& packet, const Inspection& inspection) {
    const auto name = groupmail::FileName::parse(inspection.name);
    if (!name || !name->holds_mail() || !fido::looks_like_packet(start_of(packet))) return std::nullopt;
    core::Problems ignored;
    fido::Decoded first;
    fido::PacketReader(packet.bytes, packet.name, inspection.limits, ignored).next(first);
    const bool names_it = first.kludge_area && core::iequals(*first.kludge_area, name->id.str());
    if (first.area || (fido::is_bundle_name(inspection.name) && !names_it)) return std::nullopt;
    return name->id;
}

void show_packet(const core::Member& member, const std::optional<core::GroupId>& conference, Inspection& inspection) {
    fido::PacketReader reader(member.bytes, member.name, inspection.limits, inspection.problems);
    const fido::PacketHeader& header = reader.header();
    if (inspection.facts.empty()) {
        inspection.facts = {{"from", header.from.str_with_domain()},
                            {"to", header.to.str_with_domain()},
                            {"packet type", std::string(fido::to_string(header.type))},
                            {"password", header.password.empty() ? "no" : "yes"}};
        if (header.created) inspection.facts.emplace_back("created", header.created->iso());
    }
    reader.assume({.is_conference = conference.has_value()});
    for (fido::Decoded decoded; reader.next(decoded);) {
        const auto area = conference ? conference->str() : decoded.area ? decoded.area : decoded.kludge_area;
        inspection.show({decoded.message, std::nullopt, area ? std::optional(decoded.message.utf8(*area)) : area});
    }
}

void show_stored(const core::Member& member, Inspection& inspection) {
    inspection.format = "fido-msg";
    const fido::Decoded decoded =
        fido::read_stored_message(member.bytes, member.name, {}, inspection.limits, inspection.problems);
    const auto& area = decoded.area ? decoded.area : decoded.kludge_area;
    inspection.show({decoded.message, std::nullopt, area ? std::optional(decoded.message.utf8(*area)) : area});
}

}  // namespace

bool inspect(const core::Contents& contents, Inspection& inspection) {
    const auto& members = contents.members;
    if (!members.empty() && std::ranges::all_of(members, is_stored_member)) {
        for (const core::Member& member : members) show_stored(member, inspection);
        return true;
    }
    // A QWK packet may carry a file of any name as an attachment.
    const auto first = std::ranges::find_if(members, is_packet_member);
    if (first == members.end() || std::ranges::any_of(members, [](const core::Member& member) {
            return core::iequals(member.name, "MESSAGES.DAT") || core::iends_with(member.name, ".MSG");
        }))
        return false;

    const auto conference = contents.is_archive ? conference_of(*first, inspection) : std::nullopt;
    inspection.format = conference ? "groupmail" : contents.is_archive ? "fido-bundle" : "fido-packet";
    for (const core::Member& member : members) {
        try {
            show_packet(member, conference, inspection);
        } catch (const core::BadInput& error) {
            if (!inspection.problems.is_cut_off()) inspection.problems.damage(error.what());
        }
    }
    return true;
}

}  // namespace toss::fido_links
