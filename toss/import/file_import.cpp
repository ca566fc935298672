#include "toss/import/file_import.hpp"

namespace toss {

FileImport::FileImport(Hub& hub, Report& report, const Arrival& arrival)
    : hub_(hub), report_(report), arrival_(arrival) {
    begin();
}

// Undoes whatever was read before.
void FileImport::begin() {
    transaction_.emplace(hub_.store);
    packet_ = hub_.store.packets.next_key();
    intake_.emplace(hub_, report_, packet_, arrival_.is_retry);
    intake_->set_sender(arrival_.inbound.link, "(" + arrival_.inbound.role + ")");
}

void FileImport::read_with(Adapter& adapter) {
    try {
        const core::Contents contents = core::unpack(arrival_.file.path, arrival_.name, hub_.config.limits,
                                                     hub_.config.paths.scratch, intake_->problems);
        intake_->history.set_contents(contents);
        // A shorter file may be the start of an archive whose type cannot be recognized yet.
        constexpr std::uint64_t min_size = 32;
        if (!contents.is_archive && arrival_.file.size < min_size)
            intake_->problems.cut_off(arrival_.file.size == 0 ? "the file is empty"
                                                              : "the file is too short to be a packet");
        else if (!contents.members.empty() || !intake_->problems.is_damaged())
            adapter.read(arrival_, contents, *intake_);
    } catch (const core::BadInput& error) {
        refuse(error.what());
    } catch (const std::logic_error& error) {
        // A bug. It may have left a message half queued, so roll back.
        begin();
        refuse(fmt::format("qwkhub failed on this file ({}); please report it", error.what()));
    }
}

void FileImport::commit(const std::optional<std::string>& claim, hub::HeldFile held) {
    const Intake::Tally& tally = intake_->tally();
    const hub::LinkKey link = tally.link != nullptr ? tally.link->key : hub::LinkKey::hub;
    const hub::PacketRecord packet{packet_,        link,
                                   false,          core::printable(arrival_.name),
                                   core::now(),    arrival_.file.size,
                                   tally.admitted, arrival_.is_retry ? 0 : tally.duplicates,
                                   must_hold()};
    if (must_hold()) {
        const hub::Link* spool = arrival_.inbound.link;
        held = {held.key,
                held.file,
                arrival_.name,
                arrival_.inbound.role,
                spool != nullptr ? spool->key : hub::LinkKey::hub,
                link,
                core::printable(tally.sender),
                arrival_.is_retry ? held.time : packet.time,
                packet.bytes,
                tally.held};
        for (const core::Problem& problem : intake_->problems.list()) {
            if (problem.severity != core::Severity::warning) held.items.push_back({core::printable(problem.text)});
        }
        held.items.insert(held.items.end(), tally.held_items.begin(), tally.held_items.end());
        held.key = hub_.store.held.put(held);
        intake_->history.remember_for_retry();
    }
    hub_.store.packets.add_incoming(packet, claim);
    if (!arrival_.is_retry) hub_.store.links.mark_heard(link);
    transaction_->commit();
    log_and_count(packet, held);
}

void FileImport::log_and_count(const hub::PacketRecord& packet, const hub::HeldFile& held) {
    const Intake::Tally& tally = intake_->tally();
    Traffic& traffic = report_.traffic[core::printable(tally.sender)];
    ++traffic.packets_in;
    traffic.messages_in += packet.messages;
    traffic.duplicates += packet.duplicates;
    traffic.held += tally.held;
    const std::string which = fmt::format("{} from {}", packet.name, tally.sender);
    hub_.log.write(fmt::format("in: {}: {} bytes, {} new, {} duplicate, {} held", which, packet.bytes, packet.messages,
                               packet.duplicates, tally.held));
    for (const std::string& change : tally.changes) hub_.log.write("changed: " + change);
    for (const core::Problem& problem : intake_->problems.list()) {
        if (problem.severity == core::Severity::warning)
            report_.warn(hub_.log, fmt::format("{}: {}", which, problem.text));
    }
    if (!packet.held) return;
    const std::string more =
        held.items.size() > 1
            ? fmt::format(" (and {} more)", std::max<std::uint64_t>(held.items.size(), tally.held) - 1)
            : "";
    report_.held.push_back(fmt::format("{}: {}{}. It is kept as {}; see \"qwkhub bad show {}\"", which,
                                       held.items.at(0).reason, more, (hub_.config.paths.bad / held.file).string(),
                                       hub::raw(held.key)));
    hub_.log.write("held: " + report_.held.back());
}

}  // namespace toss
