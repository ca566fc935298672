#include "toss/links/fido/direct_netmail.hpp"

#include "core/archive/archive_writer.hpp"
#include "core/os/scratch.hpp"
#include "fido/file_names.hpp"
#include "fido/kludge.hpp"
#include "fido/layout.hpp"
#include "fido/packet_writer.hpp"
#include "toss/links/fido/link_outbox.hpp"
#include "toss/links/fido/link_setup.hpp"
#include "toss/rules/netmail_router.hpp"

namespace toss::fido_links {
namespace {

// The note goes on with the flavour and the address.
constexpr std::string_view direct_note = "direct";

}  // namespace

void keep_flavour(fido::Decoded& decoded) {
    const auto flags = core::words(fido::find_kludge(decoded.message, fido::Key::flags).value_or(""));
    const auto has = [&](std::string_view flag, std::uint16_t attribute = 0) {
        return (decoded.attributes & attribute) != 0 ||
               std::ranges::any_of(flags, [&](std::string_view each) { return core::iequals(each, flag); });
    };
    const bool is_crash = has("CRA", fido::attribute::crash), is_held = has("HLD", fido::attribute::hold);
    // Editors that have no direct flag set both.
    const fido::Flavour flavour = has("IMM")            ? fido::Flavour::immediate
                                  : is_crash && is_held ? fido::Flavour::direct
                                  : is_held             ? fido::Flavour::hold
                                  : is_crash            ? fido::Flavour::crash
                                  : has("DIR")          ? fido::Flavour::direct
                                                        : fido::Flavour::normal;
    if (flavour != fido::Flavour::normal)
        decoded.message.controls.push_back(
            {core::Format::local, fmt::format("{}: {}", unrouted_control, fido::to_string(flavour))});
}

std::optional<fido::Flavour> flavour_asked_for(const core::Message& message) {
    return fido::parse_flavour(message.control(core::Format::local, unrouted_control).value_or(""));
}

void add_direct_packet(const hub::Config& config, OutputBatch& batch, Delivery& delivery,
                       const OutgoingNetmail& netmail, fido::Flavour flavour) {
    // A point takes no calls, so its boss is called for it.
    const core::FidoAddress node = flavour == fido::Flavour::hold ? netmail.ends.to : netmail.ends.to.boss();
    const auto serial = static_cast<std::uint32_t>(core::hash_of(core::random_token()));
    OutputFile& output =
        batch.start(outbound_stem(config, node).parent_path() / fido::packet_name(serial),
                    fmt::format("{} {} {}", direct_note, fido::to_string(flavour), node.str_with_domain()));
    const auto file = core::open_archive(core::Archiver::none, output.file(), config.limits, config.paths.scratch);
    fido::PacketWriter packet(
        *file, {.from = netmail.ends.from, .to = node, .created = core::LocalTime::at(core::now()).clock});
    packet.add(netmail.encoded, netmail.ends.from.net_node(), netmail.ends.to.net_node());
    packet.finish();
    file->finish();
    output.record(delivery);
    output.close();
}

bool is_direct_packet(const hub::Staged& staged) {
    return staged.note.starts_with(direct_note);
}

bool publish_direct_packet(const hub::Config& config, hub::Staged& staged) {
    const std::vector<std::string_view> note = core::words(staged.note);
    return publish_in_outbound(config, outbound_stem(config, core::FidoAddress::parse(note.at(2)).value()),
                               fido::parse_flavour(note.at(1)).value(), staged);
}

}  // namespace toss::fido_links
