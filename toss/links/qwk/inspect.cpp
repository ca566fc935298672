#include "qwk/packet/packet_reader.hpp"
#include "toss/links/inspection.hpp"

namespace toss::qwk_links {

bool inspect(const core::Contents& contents, Inspection& inspection) {
    const auto kind = qwk::packet_kind(contents);
    if (!kind) return false;
    inspection.format = kind == qwk::PacketKind::qwk ? "qwk" : "rep";
    qwk::PacketReader reader(contents, {}, inspection.limits, inspection.problems);

    const std::string id = reader.hub_id();
    if (core::QwkId::parse(id))
        inspection.facts.emplace_back("hub", id);
    else if (kind == qwk::PacketKind::rep && reader.size() >= qwk::record_size)
        inspection.problems.warn(
            fmt::format("its first record, \"{}\", is no BBS ID, so a hub would refuse it", core::printable(id)));
    if (const auto& control = reader.control()) {
        inspection.facts.emplace_back("system", control->system);
        inspection.facts.emplace_back("user", control->user);
    }
    core::Problems reported_later;
    qwk::PacketReader ahead(contents, {}, inspection.limits, reported_later);
    if (contents.find("ATTXREF.DAT") != nullptr || contents.find("ATTACHED.LST") != nullptr) {
        while (ahead.next()) continue;
    }
    std::vector<std::string> extra;
    for (const core::Member* member : ahead.extra_files()) extra.push_back(core::printable(member->name));
    if (!extra.empty()) inspection.facts.emplace_back("other files", fmt::format("{}", fmt::join(extra, ", ")));

    const qwk::NetStatus status = reader.read_net_status();
    if (status.is_everywhere())
        inspection.net_status = AllConferences{};
    else if (status.is_given())
        inspection.net_status = status.conferences();
    while (const auto entry = reader.next()) inspection.show({entry->message, entry->conference, std::nullopt});
    return true;
}

}  // namespace toss::qwk_links
