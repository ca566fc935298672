#include "fido/packet_header.hpp"

#include "fido/layout.hpp"

namespace fido {
namespace {

constexpr std::uint16_t swapped(std::uint16_t word) {
    return static_cast<std::uint16_t>(word << 8U | word >> 8U);
}

std::string header_domain(const Chars<8>& field) {
    // The address parser knows which domains are safe as the name of a folder.
    const auto address = core::FidoAddress::parse("0:0/0@" + std::string(core::trim(field.before_nul())));
    return address ? address->domain : std::string();
}

PacketHeader read_type_2_2(const DomainPacketRecord& record) {
    return {PacketType::type_2_2,
            {record.from_zone, record.from_net, record.from_node, record.from_point, header_domain(record.from_domain)},
            {record.to_zone, record.to_net, record.to_node, record.to_point, header_domain(record.to_domain)},
            std::string(core::trim(record.password.before_nul())),
            std::nullopt};
}

PacketHeader read_type_2(const PacketRecord& record, bool is_plus) {
    PacketHeader header{is_plus ? PacketType::type_2_plus : PacketType::type_2,
                        {record.from_zone, record.from_net, record.from_node, 0, {}},
                        {record.to_zone, record.to_net, record.to_node, 0, {}},
                        std::string(core::trim(record.password.before_nul())),
                        std::nullopt};
    const core::Clock created{
        core::full_year(record.year), record.month_from_0 + 1, record.day, record.hour, record.minute, record.second};
    if (created.is_valid()) header.created = created;
    if (!is_plus) {
        if (record.from_point != 0) header.possible_point = read_type_2(record, true).from;
        return header;
    }
    if (record.from_zone_plus != 0) header.from.zone = record.from_zone_plus;
    if (record.to_zone_plus != 0) header.to.zone = record.to_zone_plus;
    header.from.point = record.from_point;
    header.to.point = record.to_point;
    if (record.from_net == net_of_a_point && record.aux_net != 0) header.from.net = record.aux_net;
    return header;
}

template <class Record>
Record common_header_fields(const PacketHeader& header) {
    Record record;
    record.version = packet_version;
    record.product = unregistered_product;
    record.password.set(header.password, '\0');
    record.from_zone = header.from.zone;
    record.from_net = header.from.net;
    record.from_node = header.from.node;
    record.to_zone = header.to.zone;
    record.to_net = header.to.net;
    record.to_node = header.to.node;
    return record;
}

}  // namespace

std::string_view to_string(PacketType type) {
    return type == PacketType::type_2 ? "2" : type == PacketType::type_2_plus ? "2+" : "2.2";
}

std::optional<PacketType> parse_packet_type(std::string_view name) {
    for (const PacketType type : {PacketType::type_2, PacketType::type_2_plus, PacketType::type_2_2})
        if (name == to_string(type)) return type;
    return std::nullopt;
}

std::optional<PacketHeader> parse_packet_header(std::string_view bytes) {
    const auto record = core::read_record<PacketRecord>(bytes);
    if (!record || record->version != packet_version) return std::nullopt;
    const bool is_plus =
        (record->capability & capability_2_plus) != 0 && record->capability == swapped(record->swapped_capability);
    const auto with_domains = core::read_record<DomainPacketRecord>(bytes);
    if (!is_plus && with_domains->sub_version == type_2_2_mark) return read_type_2_2(*with_domains);
    return read_type_2(*record, is_plus);
}

std::string encode_packet_header(const PacketHeader& header) {
    if (header.type == PacketType::type_2_2) {
        auto record = common_header_fields<DomainPacketRecord>(header);
        record.sub_version = type_2_2_mark;
        record.from_point = header.from.point;
        record.to_point = header.to.point;
        record.from_domain.set(header.from.domain, '\0');
        record.to_domain.set(header.to.domain, '\0');
        return std::string(core::record_bytes(record));
    }

    auto record = common_header_fields<PacketRecord>(header);
    const core::Clock created = header.created.value_or(core::Clock{});
    record.year = static_cast<std::uint16_t>(created.year);
    record.month_from_0 = static_cast<std::uint16_t>(created.month - 1);
    record.day = static_cast<std::uint16_t>(created.day);
    record.hour = static_cast<std::uint16_t>(created.hour);
    record.minute = static_cast<std::uint16_t>(created.minute);
    record.second = static_cast<std::uint16_t>(created.second);
    if (header.type == PacketType::type_2_plus) {
        record.capability = capability_2_plus;
        record.swapped_capability = swapped(capability_2_plus);
        record.from_zone_plus = header.from.zone;
        record.to_zone_plus = header.to.zone;
        record.from_point = header.from.point;
        record.to_point = header.to.point;
        // With the true net in both places, readers of FSC-0039 and of FSC-0048 both find it.
        if (header.from.point != 0) record.aux_net = header.from.net;
    }
    return std::string(core::record_bytes(record));
}

}  // namespace fido
