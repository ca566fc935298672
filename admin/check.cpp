#include "admin/check.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <boost/filesystem/operations.hpp>
#include <cerrno>
#include <system_error>

#include "admin/config_warnings.hpp"
#include "admin/status.hpp"
#include "core/archive/helpers.hpp"
#include "core/os/folder.hpp"
#include "core/os/process.hpp"
#include "core/text/text_file.hpp"
#include "hub/config/yaml_tree.hpp"
#include "hub/store/database/schema.hpp"
#include "toss/folders.hpp"
#include "toss/links/adapter.hpp"
#include "toss/writer.hpp"

namespace admin {
namespace {

// By the names of its keys, so that it holds for any section's.
bool contains_password(const core::Path& file) {
    const std::string text = core::decode_text_file(core::read_file(file), file.string(), std::nullopt);
    for (const hub::YamlNode& node : hub::parse_yaml(text, file.string())) {
        for (std::size_t i = 0; node.type == hub::YamlNode::Type::map && i + 1 < node.children.size(); i += 2) {
            if (core::matches_glob("*password*", node.children[i]->text) && !node.children[i + 1]->text.empty())
                return true;
        }
    }
    return false;
}

class Checker {
public:
    explicit Checker(const hub::Config& config) : config_(config), paths_(config.paths) {}

    std::vector<Finding> run() {
        for (std::string& line : settings_warnings(config_)) warn("configuration", std::move(line));
        attempt("folder", [&] { check_folders(); });
        attempt("helper", [&] { check_helpers(); });
        attempt("secret", [&] { check_secrets(); });
        attempt("database", [&] {
            if (hub::needs_migration(paths_.database)) static_cast<void>(toss::Writer(config_).lock());
            toss::Hub hub(config_);
            if (const auto faults = hub.store.find_damage(); !faults.empty())
                hub.store.fail_damaged(fmt::format("{}", fmt::join(faults, "; ")));
            for (std::string& line : area_warnings(hub)) warn("area", std::move(line));
            for (std::string& line : hub_status(hub).deferral_concerns()) warn("queue", std::move(line));
            attempt("held", [&] { check_held(hub); });
            attempt("stray", [&] { check_strays(hub); });
        });
        return std::move(findings_);
    }

private:
    void error(std::string_view kind, std::string text) { add({true, kind, std::move(text)}); }
    void warn(std::string_view kind, std::string text) { add({false, kind, std::move(text)}); }
    void add(Finding finding) {
        if (std::ranges::none_of(findings_, [&](const Finding& each) { return each.text == finding.text; }))
            findings_.push_back(std::move(finding));
    }

    template <class Work>
    void attempt(std::string_view kind, const Work& work) {
        try {
            work();
        } catch (const core::Error& failure) {
            error(kind, failure.what());
        }
    }

    void check_writable(const core::Path& path, int rights) {
        if (::faccessat(AT_FDCWD, path.c_str(), rights, AT_EACCESS) == 0) return;
        const std::string cause = std::generic_category().message(errno);
        error("folder", fmt::format("this user cannot write to {} ({}); change its owner or mode, or run qwkhub as "
                                    "the hub's user",
                                    path.string(), cause));
    }

    // One that is missing will be created, so its nearest parent answers for it.
    void check_folder(const core::Path& wanted) {
        const core::Path folder = core::nearest_existing(wanted);
        if (core::is_folder(folder))
            check_writable(folder, R_OK | W_OK | X_OK);
        else
            error("folder", folder.string() + " is a file where a folder should be; move it away");
    }

    void check_folders() {
        std::vector<core::Path> folders = toss::shared_folders(config_);
        folders.insert(folders.end(), {paths_.database.parent_path(), paths_.scratch});
        for (const hub::FidoDomain& domain : config_.fido.domains) folders.push_back(domain.outbound);
        if (std::ranges::any_of(config_.areas, [](const hub::Area& area) { return area.groupmail.has_value(); }))
            folders.insert(folders.end(), {paths_.group_inbound, paths_.group_holding});
        for (const hub::Link& link : config_.links) {
            if (link.has_spool()) folders.insert(folders.end(), {paths_.in(link), paths_.out(link)});
        }
        // The hub only reads the files that it offers, but makes their folder.
        if (core::is_folder(paths_.files)) std::erase(folders, paths_.files);
        for (const core::Path& folder : folders) check_folder(folder);
        std::vector<core::Path> files{paths_.log_file()};
        for (const char* suffix : {"", "-wal", "-shm", ".lock", ".turn"})
            files.emplace_back(paths_.database.string() + suffix);
        for (const hub::Link& link : config_.links) {
            if (link.has_spool()) files.push_back(paths_.handover_lock(link));
        }
        for (const core::Path& file : files) {
            if (core::path_exists(file)) check_writable(file, W_OK);
        }
    }

    void check_archiver(core::Archiver archiver, const hub::Location& location, std::string_view user) {
        const std::string_view program = core::to_string(archiver);
        if ((archiver != core::Archiver::arc && archiver != core::Archiver::arj) || core::find_program(program)) return;
        error("helper", fmt::format("{0}: {1} needs the program {2} for its packets; install the package {2}",
                                    location.str(), user, program));
    }

    void check_helpers() {
        for (const hub::Link& link : config_.links) check_archiver(link.archiver, link.location, link.name.str());
        for (const hub::Area& area : config_.areas) {
            if (area.groupmail && area.groupmail->top_star)
                check_archiver(area.groupmail->archiver, area.location, area.tag.str());
        }
        using core::ArchiveKind;
        const bool has_unar = core::find_program("unar").has_value();
        for (const auto& [kind, archives] : {std::pair(ArchiveKind::arc, "ARC"),
                                             {ArchiveKind::arj, "ARJ"},
                                             {ArchiveKind::zip, "PKZIP 1"},
                                             {ArchiveKind::rar, "early RAR or LHA"}}) {
            const std::string_view program = core::helpers_for(kind).back();
            if (core::find_program(program) || (has_unar && kind != ArchiveKind::zip)) continue;
            warn("helper", fmt::format("{0} is missing, so a packet in {1} form would be held; install the package {0}",
                                       program, archives));
        }
        const std::vector<std::string>& sendmail = config_.soup.sendmail;
        if (!sendmail.empty() && !core::find_program(sendmail[0]))
            error("helper",
                  fmt::format("soup.sendmail: there is no program {}; install it, or correct the key", sendmail[0]));
    }

    void check_secrets() {
        const auto check = [&](const core::Path& file, std::string_view secret) {
            boost::system::error_code error;
            const auto permissions = boost::filesystem::status(file, error).permissions();
            if (error || (permissions & boost::filesystem::others_read) == 0) return;
            warn("secret",
                 fmt::format("{0} holds {1}, and any user can read it; run \"chmod o-r {0}\"", file.string(), secret));
        };
        for (const core::Path& file : config_.files) {
            if (contains_password(file)) check(file, "a password");
        }
        check(config_.serve.tls_key, "the private key");
    }

    void check_held(toss::Hub& hub) {
        for (const hub::HeldKey key : hub.store.held.keys()) {
            const auto held = hub.store.held.find(key);
            if (held && !core::path_exists(paths_.bad / held->file)) {
                warn("held", fmt::format("{} is gone; put it back, or run \"qwkhub bad drop {}\"",
                                         (paths_.bad / held->file).string(), hub::raw(key)));
            }
        }
    }

    // A change of hub.id leaves the waiting packets under a name that nobody fetches.
    void check_packet_name(const hub::Link& link) {
        if (!core::is_folder(paths_.out(link))) return;
        const core::Path packet = config_.outgoing_packet(link);
        for (const core::FileInfo& file : core::list_files(paths_.out(link))) {
            if (file.path == packet || file.path.extension() != packet.extension()) continue;
            warn("stray",
                 fmt::format("{} is not offered to {}, whose packet is now named {}; hand it over yourself, or "
                             "delete it and rescan",
                             file.path.string(), link.name, packet.filename().string()));
        }
    }

    void check_strays(toss::Hub& hub) {
        for (const auto& adapter : hub.adapters()) {
            for (std::string& line : adapter->stray_files()) warn("stray", std::move(line));
        }
        for (const std::string& name : core::list_names(paths_.spool)) {
            const hub::Link* link = hub.roster.link(core::LinkName(name));
            if (link != nullptr && link->has_spool() && link->name.str() == name) {
                check_packet_name(*link);
                continue;
            }
            for (const char* side : {"in", "out"}) {
                const core::Path folder = paths_.spool / name / side;
                if (core::is_folder(folder) && !core::list_files(folder).empty()) {
                    warn("stray",
                         fmt::format("{} holds files, and is no link's spool; declare the link {}, or move them",
                                     folder.string(), name));
                }
            }
        }
    }

    const hub::Config& config_;
    const hub::Paths& paths_;
    std::vector<Finding> findings_;
};

}  // namespace

std::vector<Finding> check_hub(const hub::Config& config) {
    return Checker(config).run();
}

}  // namespace admin
