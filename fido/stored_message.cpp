#include "fido/stored_message.hpp"

#include "core/error.hpp"
#include "fido/date.hpp"
#include "fido/layout.hpp"

namespace fido {
namespace {

// Opus keeps two DOS time stamps where others keep zones and points. Any date after 1987 is above this.
bool holds_time_stamps(const StoredRecord& record) {
    constexpr std::uint16_t first_date = 0x1000;
    return record.to_zone >= first_date && record.to_point >= first_date;
}

}  // namespace

bool looks_like_stored_message(std::string_view start) {
    const auto record = core::read_record<StoredRecord>(start);
    return record && parse_date(record->date.before_nul()) && record->from.before_nul().size() < name_size;
}

std::optional<std::uint32_t> stored_message_number(std::string_view file_name) {
    const auto number = core::parse_number<std::uint32_t>(core::take_until(file_name, '.'));
    return core::iequals(file_name, "msg") ? number : std::nullopt;
}

std::optional<std::uint16_t> stored_attributes(std::string_view start) {
    const auto record = core::read_record<StoredRecord>(start);
    if (!record) return std::nullopt;
    return record->attributes;
}

Decoded read_stored_message(const core::Bytes& bytes, std::string_view name, const Assumptions& assumed,
                            const core::Limits& limits, core::Problems& problems) {
    core::Cursor cursor(bytes);
    const auto record = core::read_record<StoredRecord>(cursor.take(sizeof(StoredRecord)));
    if (!record) {
        const auto text =
            fmt::format("{} ends at offset {}, inside the {}-byte header of a stored message; save it again", name,
                        bytes.size(), sizeof(StoredRecord));
        problems.cut_off(text);
        throw core::BadInput(text);
    }
    auto text = cursor.take_until('\0', limits.message_bytes);
    if (!text) {
        if (cursor.remaining() > limits.message_bytes) core::throw_limit(name, "message_bytes", limits.message_bytes);
        // Old files end in a DOS end-of-file mark, or in nothing.
        text = cursor.take(cursor.remaining());
        while (text->ends_with('\x1A')) text->remove_suffix(1);
    }

    Fields fields{{record->from_zone, record->from_net, record->from_node, record->from_point, {}},
                  {record->to_zone, record->to_net, record->to_node, record->to_point, {}},
                  record->attributes,
                  record->date.before_nul(),
                  record->to.before_nul(),
                  record->from.before_nul(),
                  record->subject.before_nul(),
                  *text};
    if (holds_time_stamps(*record))
        fields.from_address.zone = fields.from_address.point = fields.to_address.zone = fields.to_address.point = 0;
    Decoded decoded;
    decode(fields, assumed, limits, decoded);
    if (!decoded.has_date) problems.warn(fmt::format("{} has no readable date", name));
    warn_of_charset(decoded, name, problems);
    return decoded;
}

std::string encode_stored_message(const Encoded& message, const NetmailEnds& ends, std::uint16_t attributes) {
    std::string_view strings = message.strings;
    StoredRecord record;
    record.date.set(core::take_until(strings, '\0'), '\0');
    record.to.set(core::take_until(strings, '\0'), '\0');
    record.from.set(core::take_until(strings, '\0'), '\0');
    record.subject.set(core::take_until(strings, '\0'), '\0');
    record.from_zone = ends.from.zone;
    record.from_net = ends.from.net;
    record.from_node = ends.from.node;
    record.from_point = ends.from.point;
    record.to_zone = ends.to.zone;
    record.to_net = ends.to.net;
    record.to_node = ends.to.node;
    record.to_point = ends.to.point;
    record.attributes = static_cast<std::uint16_t>(message.attributes | attributes);
    return std::string(core::record_bytes(record)).append(strings);
}

}  // namespace fido
