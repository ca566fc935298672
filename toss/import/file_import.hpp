// Imports one file in one transaction. Used both for new files and for retries of held ones.
#pragma once

#include "toss/import/intake.hpp"
#include "toss/links/adapter.hpp"

namespace toss {

class FileImport {
public:
    // Begins the transaction. Nothing takes effect until `commit`.
    FileImport(Hub& hub, Report& report, const Arrival& arrival);

    void read_with(Adapter& adapter);
    void refuse(std::string reason) { intake_->problems.damage(std::move(reason)); }

    [[nodiscard]] bool is_cut_off() const { return intake_->problems.is_cut_off(); }
    // Whether the file must be kept in bad/.
    [[nodiscard]] bool must_hold() const { return intake_->tally().held > 0 || intake_->problems.is_damaged(); }

    // `held` gives the file's name in bad/ and, in a retry, its existing key. It is stored only if `must_hold`.
    void commit(const std::optional<std::string>& claim, hub::HeldFile held);

private:
    void begin();
    void log_and_count(const hub::PacketRecord& packet, const hub::HeldFile& held);

    Hub& hub_;
    Report& report_;
    const Arrival& arrival_;
    std::optional<hub::Store::Transaction> transaction_;
    hub::PacketKey packet_{};
    std::optional<Intake> intake_;
};

}  // namespace toss
