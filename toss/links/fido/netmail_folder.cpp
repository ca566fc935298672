// The adapter of fido/netmail/, which the hub shares with the sysop's editor and perhaps with a mailer.
#include <algorithm>

#include "fido/areafix_request.hpp"
#include "fido/layout.hpp"
#include "fido/stored_message.hpp"
#include "toss/import/inbox.hpp"
#include "toss/links/adapter.hpp"
#include "toss/links/fido/direct_netmail.hpp"
#include "toss/links/fido/link_setup.hpp"
#include "toss/links/fido/netmail_export.hpp"
#include "toss/links/fido/netmail_filer.hpp"
#include "toss/links/fido/netmail_import.hpp"
#include "toss/rules/delivery_rules.hpp"

namespace toss::fido_links {
namespace {

class FolderOutbox final : public Outbox {
public:
    FolderOutbox(Hub& hub, OutputBatch& batch) : hub_(hub), batch_(batch), msg_writer_(hub.config, batch), gate_(hub) {}

    bool add(Delivery& delivery) override {
        const core::Message& message = delivery.message();
        const auto* peer = std::get_if<core::FidoAddress>(&message.to.address);
        if (peer == nullptr) peer = std::get_if<core::FidoAddress>(&message.from.address);
        const hub::Link* link = peer != nullptr ? hub_.roster.link(*peer) : nullptr;
        fido::Style style = link != nullptr ? style_for(hub_.config, *link)
                                            : style_for(hub_.config, peer != nullptr ? *peer : core::FidoAddress{});
        if (!std::holds_alternative<core::FidoAddress>(message.to.address)) style.charset.reset();
        if (const auto flavour = flavour_asked_for(message);
            flavour && hub_.config.fido.mailer == hub::Mailer::binkley &&
            std::holds_alternative<core::FidoAddress>(message.to.address)) {
            add_direct_packet(hub_.config, batch_, delivery, gate_.encode(delivery.stored, style, core::now()),
                              *flavour);
            return true;
        }
        // A .MSG file cannot carry attachments, so they go to the sysop's inbox.
        core::Problems saved;
        for (const core::Attachment& file : message.attachments)
            put_in_inbox(hub_.config, hub_.roster.name_of(delivery.stored.source), file, saved);
        for (const core::Problem& each : saved.list()) hub_.log.write("netmail: " + each.text);
        msg_writer_.file(delivery, gate_.encode(delivery.stored, style, std::nullopt));
        return true;
    }

    void finish() override {}
    void commit() override { gate_.commit(); }

private:
    Hub& hub_;
    OutputBatch& batch_;
    MsgFileWriter msg_writer_;
    NetmailGate gate_;
};

class FolderAdapter final : public Adapter {
public:
    using Adapter::Adapter;

    [[nodiscard]] std::string_view name() const override { return "netmail folder"; }

    [[nodiscard]] std::vector<Inbound> inbounds() const override {
        const core::Path& folder = hub_.config.paths.fido_netmail;
        if (hub_.config.identity.addresses.empty() && !core::is_folder(folder)) return {};
        return {{folder, "netmail"}};
    }

    [[nodiscard]] bool wants(const Inbound& /*inbound*/, const core::FileInfo& file) const override {
        if (!fido::stored_message_number(file.name()) || !core::path_exists(file.path)) return false;
        const core::Bytes bytes(core::File::open(file.path));
        const auto attributes = fido::stored_attributes(bytes.read(0, sizeof(fido::StoredRecord)));
        if (!attributes) return true;
        if ((*attributes & (fido::attribute::sent | fido::attribute::received)) != 0) return false;
        try {
            core::Problems problems;
            return should_import(decode(bytes, file.name(), problems));
        } catch (const core::BadInput&) {
            return hub_.config.fido.mailer == hub::Mailer::binkley;
        }
    }

    [[nodiscard]] bool has_end_mark(const core::Bytes& file) const override {
        return file.size() > sizeof(fido::StoredRecord) && file.read(file.size() - 1, 1).ends_with('\0');
    }

    void read(const Arrival& arrival, const core::Contents& /*contents*/, Intake& intake) override {
        constexpr auto file_flags =
            fido::attribute::file_attached | fido::attribute::file_request | fido::attribute::update_request;
        const hub::Link& folder = hub_.roster.built_in(core::Format::local);
        intake.set_sender(&folder);
        fido::Decoded decoded = decode(core::Bytes(core::File::open(arrival.file.path)), arrival.name, intake.problems);
        core::Message& message = decoded.message;
        if (decoded.area) {
            intake.hold(*decoded.area, message, "echomail does not belong in the netmail folder; use \"qwkhub post\"");
        } else if ((decoded.attributes & file_flags) != 0 && !is_for_this_hub(decoded)) {
            if (fido::is_areafix_name(message.to.name)) message.subject = "(a password)";
            intake.hold({}, message, "qwkhub sends no attached files or file requests; give them to your mailer");
        } else if (is_local(decoded) && is_for_this_hub(decoded) && !names_a_group(decoded)) {
            // Written here to a local user or to Name@NODE: drop the Fido addresses, so that it is routed by name.
            message.from.address = message.to.address = {};
            intake.netmail(&folder, std::move(message));
        } else {
            if (is_local(decoded) && !is_for_this_hub(decoded) && !decoded.kludge_area) keep_flavour(decoded);
            import_netmail(hub_, intake, sender_of(decoded, folder), decoded);
        }
    }

    // The sysop's own message goes back to the folder, marked as sent, unless it asks to be killed.
    void finish(const Arrival& arrival, bool held, Report& /*report*/) override {
        if (held) return;
        std::string content = core::read_file(arrival.file.path);
        auto record = core::read_record<fido::StoredRecord>(content).value();
        if ((record.attributes & (fido::attribute::local | fido::attribute::kill_when_sent)) != fido::attribute::local)
            return;
        record.attributes = static_cast<std::uint16_t>(record.attributes | fido::attribute::sent);
        content.replace(0, sizeof record, core::record_bytes(record));

        const core::Path& folder = arrival.inbound.folder;
        if (!core::path_exists(folder / arrival.name)) return core::write_durably(folder / arrival.name, content);
        for (const core::FileInfo& file : core::list_files(folder))
            if (file.size == content.size() && core::read_file(file.path) == content) return;
        core::write_durably(next_stored_path(folder), content);
    }

    std::unique_ptr<Outbox> open(const hub::Link& /*link*/, OutputBatch& batch) override {
        return std::make_unique<FolderOutbox>(hub_, batch);
    }

    bool publish(const hub::Link& /*link*/, hub::Staged& staged) override {
        if (is_direct_packet(staged)) return publish_direct_packet(hub_.config, staged);
        MsgFileWriter::publish(staged);
        return true;
    }

private:
    [[nodiscard]] fido::Decoded decode(const core::Bytes& bytes, std::string_view name,
                                       core::Problems& problems) const {
        return fido::read_stored_message(bytes, name, assumptions_for(hub_.config, nullptr), hub_.config.limits,
                                         problems);
    }

    static bool is_local(const fido::Decoded& decoded) { return (decoded.attributes & fido::attribute::local) != 0; }

    [[nodiscard]] bool names_a_group(const fido::Decoded& decoded) const {
        return decoded.kludge_area || group_of(hub_, decoded) != nullptr;
    }

    [[nodiscard]] bool is_for_this_hub(const fido::Decoded& decoded) const {
        return is_this_hub(hub_.config, std::get<core::FidoAddress>(decoded.message.to.address));
    }

    // Netmail without the Local flag was unpacked by a mailer, so we checked no packet password. AreaFix has its own
    // password. GroupMail has none, so only the From address can authorise a post in a restricted area.
    [[nodiscard]] Sender sender_of(const fido::Decoded& decoded, const hub::Link& folder) const {
        if (const hub::Area* area = group_of(hub_, decoded); area != nullptr && !is_local(decoded)) {
            const auto& from = std::get<core::FidoAddress>(decoded.message.from.address);
            if (const hub::Link* link = hub_.roster.link(from);
                link != nullptr && (area->restricted || hub_.roster.is_read_only(*link, *area)))
                return {link, Trust::full};
            if (area->restricted)
                return {&folder, Trust::netmail,
                        fmt::format("{} is restricted, and {} is not a link", area->tag, from.str())};
        }
        if (!is_for_this_hub(decoded) || names_a_group(decoded) || is_own_robot(hub_.config, decoded.message.to.name))
            return {&folder, Trust::full};
        return {&folder, Trust::netmail, "the mailer put it in the netmail folder"};
    }

    [[nodiscard]] bool should_import(const fido::Decoded& decoded) const {
        if (decoded.area) return is_local(decoded);
        const core::Message& message = decoded.message;
        const auto& to = std::get<core::FidoAddress>(message.to.address);
        const bool mailer_sends = hub_.config.fido.mailer == hub::Mailer::msg;
        if (const hub::Area* area = group_of(hub_, decoded)) {
            const auto& uplink = area->groupmail->uplink;
            return !mailer_sends || area->groupmail->top_star || hub_.roster.link(uplink.value())->fido_address() != to;
        }
        if (!is_for_this_hub(decoded)) {
            return !mailer_sends && (is_local(decoded) || (decoded.attributes & fido::attribute::in_transit) != 0 ||
                                     hub_.config.identity.owns(std::get<core::FidoAddress>(message.from.address)));
        }
        if (is_local(decoded)) return true;
        if (!mailer_sends) return false;
        const hub::Link* next = hub_.rules().preview(nullptr, message.in_utf8(message.to)).link;
        return is_own_robot(hub_.config, message.to.name) || next == nullptr || !serves(*next);
    }
};

}  // namespace

std::unique_ptr<Adapter> make_folder_adapter(Hub& hub) {
    return std::make_unique<FolderAdapter>(hub);
}

}  // namespace toss::fido_links
