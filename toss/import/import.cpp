#include "toss/import/import.hpp"

#include "core/archive/completeness.hpp"
#include "core/os/scratch.hpp"
#include "toss/import/claim.hpp"
#include "toss/import/file_import.hpp"

namespace toss {
namespace {

// If this many runs have crashed while reading a file, the file is the likely cause, and is held unread.
constexpr unsigned max_tries = 8;

bool is_recent(const Hub& hub, const core::FileInfo& file) {
    return std::chrono::abs(core::now() - file.modified) < hub.config.identity.settle_time;
}

class Importer {
public:
    Importer(Hub& hub, Report& report, Adapter& adapter, const Inbound& inbound)
        : hub_(hub), report_(report), adapter_(adapter), inbound_(inbound) {}

    void resume(Claim claim) {
        if (const auto packet = hub_.store.packets.with_claim(claim.token())) {
            hub_.store.sync();
            if (packet->held)
                report_.held.push_back(
                    fmt::format("{} was held by a run that did not finish; see \"qwkhub bad list\"", packet->name));
            finish(claim, packet->held);
            return;
        }
        claim.set_tries(claim.tries() + 1);
        toss(claim);
    }

    void take(const core::FileInfo& file) {
        if (!adapter_.wants(inbound_, file)) return;
        if (is_recent(hub_, file) && may_be_arriving(hub_, adapter_, file)) return;
        if (auto claim = Claim::take(inbound_, file)) toss(*claim);
    }

private:
    void toss(Claim& claim) {
        std::optional<bool> held;
        try {
            held = read(claim);
        } catch (const core::TryLater&) {
            // A reported error is not a crash, so it does not count against the file.
            continue_on_error(hub_, report_, inbound_.link, [&] { claim.set_tries(0); });
            throw;
        }
        if (held)
            finish(claim, *held);
        else
            claim.give_back();
    }

    // Whether the file was held. Null, with nothing changed, if it may still be arriving.
    std::optional<bool> read(const Claim& claim) {
        const Arrival arrival = claim.arrival();
        FileImport import(hub_, report_, arrival);
        if (claim.tries() > max_tries)
            import.refuse(fmt::format("{} runs in a row died while reading this file", max_tries));
        else
            import.read_with(adapter_);
        if ((import.is_cut_off() && is_recent(hub_, arrival.file)) || claim.arrival().file.size != arrival.file.size)
            return std::nullopt;

        // The name depends only on the claim, so this try replaces or removes any copy that a crashed run left.
        const hub::HeldFile held{.file = claim.token().substr(0, 8) + '-' + core::safe_file_name(claim.name())};
        const core::Path copy = hub_.config.paths.bad / held.file;
        if (import.must_hold()) {
            core::make_folders(hub_.config.paths.bad);
            core::sync_folder(hub_.config.paths.bad.parent_path());
            core::copy_durably(arrival.file.path, copy);
        } else if (core::path_exists(copy)) {
            core::remove_file(copy);
        }
        import.commit(claim.token(), held);
        return import.must_hold();
    }

    void finish(const Claim& claim, bool held) {
        adapter_.finish(claim.arrival(), held, report_);
        core::remove_file(claim.path());
    }

    Hub& hub_;
    Report& report_;
    Adapter& adapter_;
    const Inbound& inbound_;
};

}  // namespace

bool may_be_arriving(const Hub& hub, const Adapter& adapter, const core::FileInfo& file) {
    core::File opened = core::File::open(file.path);
    if (const auto is_open = opened.is_being_written()) return *is_open;
    if (!is_recent(hub, file)) return false;
    const core::Bytes bytes(std::move(opened));
    return core::completeness_of(bytes, hub.config.limits) != core::Completeness::whole && !adapter.has_end_mark(bytes);
}

void import_from(Hub& hub, Report& report, Adapter& adapter, const Inbound& inbound) {
    const std::vector<std::string> names = core::list_names(inbound.folder);
    if (names.empty()) return core::make_folders(inbound.folder);
    Importer importer(hub, report, adapter, inbound);
    for (const std::string& name : names) {
        if (const auto claim = Claim::resume(inbound, name))
            continue_on_error(hub, report, inbound.link, [&] { importer.resume(*claim); });
    }
    for (const core::FileInfo& file : core::list_files(inbound.folder))
        continue_on_error(hub, report, inbound.link, [&] { importer.take(file); });
}

}  // namespace toss
