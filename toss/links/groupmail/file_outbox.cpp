#include "toss/links/groupmail/file_outbox.hpp"

#include <map>

#include "fido/packet_writer.hpp"
#include "groupmail/date_file.hpp"
#include "groupmail/holding.hpp"
#include "groupmail/parts.hpp"
#include "toss/links/fido/link_setup.hpp"

namespace toss::group_links {
namespace {

// Well within what any hub will unpack. The rest goes in the next run.
constexpr std::uint64_t largest_packet = std::uint64_t{256} << 20U;

class GroupFileWriter {
public:
    GroupFileWriter(const hub::Config& config, const hub::GroupSettings& group, OutputFile& output, core::Instant stamp,
                    const core::FidoAddress& own)
        : output(output),
          stamp_(stamp),
          archive_(core::open_archive(group.archiver, output.file(), config.limits, config.paths.scratch)) {
        const core::Clock clock = core::LocalTime::at(stamp).clock;
        archive_->begin(groupmail::packet_name(clock));
        packet_.emplace(*archive_, fido::PacketHeader{fido::PacketType::type_2, own, own, "", clock});
    }

    fido::PacketWriter& packet() { return *packet_; }

    void finish() {
        packet_->finish();
        archive_->finish();
        output.file().set_modified(stamp_);
    }

    OutputFile& output;

private:
    core::Instant stamp_;
    std::unique_ptr<core::ArchiveWriter> archive_;
    std::optional<fido::PacketWriter> packet_;
};

class GroupOutbox final : public Outbox {
public:
    GroupOutbox(Hub& hub, OutputBatch& batch)
        : hub_(hub), batch_(batch), style_(fido_links::style_for(hub.config, hub.config.identity.main_address())) {}

    bool add(Delivery& delivery) override {
        GroupFileWriter* file = file_for(*delivery.area);
        // It stays queued, and does not delay the other conferences.
        if (file == nullptr || file->packet().size() > largest_packet) return true;
        const hub::GroupSettings& group = delivery.area->groupmail.value();
        const auto* author = std::get_if<core::FidoAddress>(&delivery.message().from.address);
        for (const auto& part : groupmail::encode_in_parts(delivery.message(), group.id, style_, group.max_text)) {
            file->packet().add(part, (author != nullptr ? *author : style_.own).net_node(), style_.own.net_node());
        }
        file->output.record(delivery);
        return true;
    }

    void finish() override {
        for (auto& [area, file] : files_) {
            if (file) file->finish();
        }
    }

private:
    // Null if this month's file names for the conference are used up.
    GroupFileWriter* file_for(const hub::Area& area) {
        const auto [found, is_new] = files_.try_emplace(area.key);
        if (is_new) {
            const hub::Paths& paths = hub_.config.paths;
            const groupmail::Holding holding(paths.group_holding);
            const core::GroupId& id = area.groupmail.value().id;
            if (const auto plan = holding.plan(id, core::now(), groupmail::DateFile(paths.group_inbound, id).date())) {
                OutputFile& output =
                    batch_.start(holding.path_of(plan->name), std::to_string(core::to_unix(plan->stamp)));
                found->second =
                    std::make_unique<GroupFileWriter>(hub_.config, *area.groupmail, output, plan->stamp, style_.own);
            }
        }
        return found->second.get();
    }

    Hub& hub_;
    OutputBatch& batch_;
    fido::Style style_;
    std::map<hub::AreaKey, std::unique_ptr<GroupFileWriter>> files_;
};

}  // namespace

std::unique_ptr<Outbox> open_group_files(Hub& hub, OutputBatch& batch) {
    return std::make_unique<GroupOutbox>(hub, batch);
}

}  // namespace toss::group_links
