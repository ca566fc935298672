// The interface between the shared import and export code and one kind of link. An adapter only translates formats;
// permissions, duplicates, loops and crash recovery are handled elsewhere.
//
// It throws core::BadInput for a file that it cannot read (which is then held) and core::TryLater for a system
// error, such as a full disk (which stops only that link).
#pragma once

#include "core/archive/archive_reader.hpp"
#include "core/os/folder.hpp"
#include "toss/hub.hpp"

namespace toss {

class Intake;
class Outbox;
class OutputBatch;
struct Report;

// A folder to take files from. Two may share a folder, if they want different files.
struct Inbound {
    core::Path folder;
    std::string role;                 // lower-case letters; it is stored, to find the inbound again
    const hub::Link* link = nullptr;  // whose spool it is
};

// A file that has been claimed, and is ours alone.
struct Arrival {
    const Inbound& inbound;
    std::string name;     // as it arrived
    core::FileInfo file;  // where it is now; its time stamp is the original, except in a retry
    bool is_retry = false;
};

struct Obstacle {
    std::string reason;
    bool may_be_intended = false;  // it may not be a mistake: say, an uplink's conference list omits the area
};

// What the other side of a new link must enter in its software.
struct SetupNotes {
    std::string heading;
    std::vector<std::pair<std::string, std::string>> fields;
};

// What the sysop asks of an uplink. Areas are named as Adapter::area_named takes them.
struct AreaRequest {
    std::vector<std::string> add, drop, rescan;
    std::uint32_t last = 100;  // how many messages of each area to rescan
    bool list = false;
};

inline constexpr std::string_view cannot_carry = "this link cannot carry it";

class Adapter : boost::noncopyable {
public:
    explicit Adapter(Hub& hub) : hub_(hub) {}
    virtual ~Adapter() = default;

    // The name by which hub::LinkKind::adapter refers to it.
    [[nodiscard]] virtual std::string_view name() const = 0;
    [[nodiscard]] bool serves(const hub::Link& link) const { return link.kind->adapter == name(); }

    // Import. These are called in this order. The caller creates the inbounds' folders.
    virtual void before_import(Report& /*report*/) {}
    [[nodiscard]] virtual std::vector<Inbound> inbounds() const { return {}; }
    // False leaves the file alone.
    [[nodiscard]] virtual bool wants(const Inbound& /*inbound*/, const core::FileInfo& /*file*/) const { return true; }
    // Whether a file that is no archive has its format's closing bytes.
    [[nodiscard]] virtual bool has_end_mark(const core::Bytes& /*file*/) const { return false; }
    // Whether a packet that is no archive is cut off or damaged.
    [[nodiscard]] virtual bool is_damaged(const hub::Link& /*link*/, const core::Bytes& /*file*/) const {
        return false;
    }
    // Within the transaction: gives each message to `intake`.
    virtual void read(const Arrival& /*arrival*/, const core::Contents& /*contents*/, Intake& /*intake*/) {}
    // After the commit and before the file is deleted. A crash repeats it.
    virtual void finish(const Arrival& /*arrival*/, bool /*held*/, Report& /*report*/) {}

    // For the delivery rules. Why the link cannot carry an area until the sysop changes something.
    [[nodiscard]] virtual std::optional<Obstacle> obstacle(const hub::Link& /*link*/, const hub::Area& /*area*/) const {
        return std::nullopt;
    }
    // Why the link cannot carry this message, or has asked not to get it; empty if the link accepts it.
    [[nodiscard]] virtual std::string_view refusal(const hub::Link& /*link*/, const hub::StoredMessage& mail,
                                                   bool /*is_rescan*/) const {
        return mail.message.kind == core::Kind::message ? "" : cannot_carry;
    }
    // Whether a message still has its ID at the other end.
    [[nodiscard]] virtual bool keeps_ids(const hub::Link& /*link*/) const { return true; }
    // Whether a reader wants its own posts back.
    [[nodiscard]] virtual bool wants_own(const hub::Link& /*link*/) const { return false; }

    // Export, in this order. Null: not now, since the link's last packet still waits or its mailer is busy.
    virtual std::unique_ptr<Outbox> open(const hub::Link& link, OutputBatch& batch) = 0;
    // Puts a committed file in place; a crash repeats it, so a missing temporary file means that the rename was done.
    // False: not now. It may change the destination's name. The caller syncs the destination's folder.
    // The default renames the file unless the destination exists.
    virtual bool publish(const hub::Link& link, hub::Staged& staged);
    // Links in different groups are published at the same time, on other threads. Null: only on the main thread.
    [[nodiscard]] virtual std::optional<core::Path> publishing_group(const hub::Link& /*link*/) const {
        return std::nullopt;
    }
    // Whether a file that cannot be published holds back the link's later ones.
    [[nodiscard]] virtual bool publishes_in_order() const { return true; }
    // Whether the link takes its files away, so that one which is gone has been collected.
    [[nodiscard]] virtual bool awaits_collection() const { return true; }
    virtual void after_export(Report& /*report*/) {}

    // Administration. Within a transaction, queues the request, and returns any warnings for the sysop. Throws
    // UsageError for what the link cannot be asked; by default, for everything.
    virtual std::vector<std::string> request_areas(const hub::Link& link, const AreaRequest& request);
    // The sysop has set the password with that key, which overrides any that the link chose itself.
    virtual void reset_password(const hub::Link& /*link*/, std::string_view /*key*/) {}
    // Under the lock, before `poll` packs for the link.
    virtual void before_call(const hub::Link& /*link*/) {}
    // The area with that tag, or with that number or name at the link; null if there is none.
    [[nodiscard]] virtual const hub::Area* area_named(const hub::Link& link, const std::string& name) const;
    // The QWK conference numbers by which the link knows its areas.
    [[nodiscard]] virtual std::map<core::Conference, core::AreaTag> conferences(const hub::Link& /*link*/) const {
        return {};
    }
    [[nodiscard]] virtual SetupNotes setup_notes(const hub::Link& link) const;
    // A line for each file of mail that will never be sent: its path, why, and what to do.
    [[nodiscard]] virtual std::vector<std::string> stray_files() const { return {}; }

protected:
    // For `inbounds`: the in/ folder of each link that it serves, with the role "spool".
    [[nodiscard]] std::vector<Inbound> spools() const;

    Hub& hub_;
};

}  // namespace toss
