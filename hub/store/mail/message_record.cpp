#include "hub/store/mail/message_record.hpp"

#include "hub/store/database/varint.hpp"

namespace hub {
namespace {

template <class T, class Plain>
concept ConstOrNot = std::is_same_v<std::remove_const_t<T>, Plain>;

// The layout, for the encoder and the decoder both. It is part of the store's format.
void serialize(auto& io, ConstOrNot<core::Message> auto& m) {
    io(m.format, m.kind, m.charset, m.from, m.to, m.subject, m.written, m.line_end, m.id, m.parent, m.is_private,
       m.has_tag_line, m.is_rescanned, m.fido_attributes, m.route, m.seen_by, m.path, m.controls, m.attachments,
       m.body);
}
void serialize(auto& io, ConstOrNot<Envelope> auto& e) {
    io(e.network, e.zone, e.origin, e.recipient, e.routing, e.via, e.may_send_email, e.follows_rescan, e.was_returned);
}
void serialize(auto& io, ConstOrNot<core::Party> auto& party) {
    io(party.name, party.address);
}
void serialize(auto& io, ConstOrNot<core::FidoAddress> auto& address) {
    io(address.zone, address.net, address.node, address.point, address.domain);
}
void serialize(auto& io, ConstOrNot<core::QwkRoute> auto& route) {
    io(route.hops);
}
void serialize(auto& io, ConstOrNot<core::EmailAddress> auto& address) {
    io(address.text);
}
void serialize(auto& /*io*/, ConstOrNot<std::monostate> auto& /*nothing*/) {}
void serialize(auto& io, ConstOrNot<core::LocalTime> auto& time) {
    io(time.clock.year, time.clock.month, time.clock.day, time.clock.hour, time.clock.minute, time.clock.second,
       time.zone);
}
void serialize(auto& io, ConstOrNot<core::Ids> auto& ids) {
    io(ids.internet, ids.fido);
}
void serialize(auto& io, ConstOrNot<core::NetNode> auto& entry) {
    io(entry.net, entry.node);
}
void serialize(auto& io, ConstOrNot<core::ControlLine> auto& line) {
    io(line.format, line.after_body, line.text);
}
void serialize(auto& io, ConstOrNot<core::Attachment> auto& attachment) {
    io(attachment.name, attachment.content);
}

template <class T>
concept StoredAsNumber = std::is_integral_v<T> || std::is_enum_v<T>;

class RecordEncoder {
public:
    explicit RecordEncoder(std::string& out) : out_(out) {}
    void operator()(const auto&... fields) { (put(fields), ...); }

private:
    template <class T>
    void put(const T& value) {
        if constexpr (std::is_same_v<T, char>)
            append_varint(out_, static_cast<unsigned char>(value));
        else if constexpr (StoredAsNumber<T>)
            append_varint(out_, static_cast<std::uint64_t>(value));
        else
            serialize(*this, value);
    }
    template <class T>
    void put(const std::vector<T>& items) {
        put(items.size());
        for (const T& item : items) put(item);
    }
    void put(const std::string& text) {
        put(text.size());
        out_ += text;
    }
    void put(const core::QwkId& id) { put(id.str()); }
    void put(const std::optional<core::Zone>& zone) { put(zone ? zigzag(zone->count()) + 1 : 0); }
    void put(const core::Address& address) {
        put(address.index());
        std::visit([this](const auto& alternative) { this->put(alternative); }, address);
    }

    std::string& out_;
};

class RecordDecoder {
public:
    explicit RecordDecoder(std::string_view bytes) : bytes_(bytes) {}
    void operator()(auto&... fields) { (get(fields), ...); }
    [[nodiscard]] bool was_sound() const { return sound_ && bytes_.empty(); }

private:
    std::uint64_t number() {
        const auto value = take_varint(bytes_);
        sound_ = sound_ && value;
        return value.value_or(0);
    }
    std::size_t count() {
        const std::uint64_t value = number();
        sound_ = sound_ && value <= bytes_.size();
        return sound_ ? value : 0;
    }
    std::string_view text() {
        const std::size_t size = count();
        const std::string_view taken = bytes_.substr(0, size);
        bytes_.remove_prefix(size);
        return taken;
    }

    template <class T>
    void get(T& value) {
        if constexpr (StoredAsNumber<T>)
            value = static_cast<T>(number());
        else
            serialize(*this, value);
    }
    template <class T>
    void get(std::vector<T>& items) {
        items.resize(count());
        for (T& item : items) get(item);
    }
    void get(std::string& into) { into = text(); }
    void get(core::QwkId& id) { id = core::QwkId(text()); }
    void get(std::optional<core::Zone>& zone) {
        const std::uint64_t value = number();
        zone = value == 0 ? std::nullopt : std::optional(core::Zone(unzigzag(value - 1)));
    }
    void get(core::Address& address) {
        const std::uint64_t index = number();
        if (index == 1)
            get(address.emplace<1>());
        else if (index == 2)
            get(address.emplace<2>());
        else if (index == 3)
            get(address.emplace<3>());
        else
            address = {};
    }

    std::string_view bytes_;
    bool sound_ = true;
};

// A record of version 1 begins with the message's format, a number below this. Later ones begin with it plus their
// version.
constexpr char version_base = 0x40;
constexpr char current_version = 2;

// In version 1, a post had a route if it came from a QWK system, not from a reader. Netmail was stored after routing.
Envelope envelope_of_version_1(const core::Message& message) {
    const bool is_from_reader =
        (message.format == core::Format::qwk && message.route.hops.empty()) ||
        (message.format == core::Format::internet && std::holds_alternative<std::monostate>(message.from.address));
    // AreaFix requests are known by form. Non-private netmail was a relayed GroupMail post or a QWK door request.
    const bool is_areafix_request =
        message.format == core::Format::local && std::holds_alternative<core::FidoAddress>(message.to.address) &&
        message.body.ends_with("\n---\n") && (message.body.starts_with('+') || message.body.starts_with('-'));
    Routing routing = is_areafix_request ? Routing::for_link : Routing::as_queued;
    if (!message.is_private)
        routing = message.control(core::Format::fido, "AREA") ? Routing::relayed : Routing::for_link;
    return {.network = is_from_reader ? core::Format::local : message.format,
            .origin = message.in_utf8(message.from),
            .recipient = message.in_utf8(message.to),
            .routing = routing,
            .may_send_email = true};
}

}  // namespace

void encode_record(const Envelope& envelope, const core::Message& message, std::string& record) {
    record.assign(1, version_base + current_version);
    RecordEncoder encoder(record);
    encoder(envelope, message);
}

bool decode_record(std::string_view record, Envelope& envelope, core::Message& message) {
    if (record.starts_with(static_cast<char>(version_base + current_version))) {
        RecordDecoder decoder(record.substr(1));
        decoder(envelope, message);
        return decoder.was_sound();
    }
    if (record.empty() || static_cast<unsigned char>(record[0]) >= version_base) return false;
    RecordDecoder decoder(record);
    decoder(message);
    if (decoder.was_sound()) envelope = envelope_of_version_1(message);
    return decoder.was_sound();
}

}  // namespace hub
