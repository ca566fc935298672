// What a packet holds beside mail: requested files, and for a reader the screens, bulletins and list of new files.
#pragma once

#include <set>

#include "core/os/folder.hpp"
#include "qwk/packet/control_files.hpp"
#include "toss/hub.hpp"

namespace toss::qwk_links {

// The file of that name in files/, in any case.
std::optional<core::FileInfo> offered_file(const hub::Config& config, std::string_view name);

class Extras {
public:
    Extras(Hub& hub, const hub::Link& link, core::Charset charset);

    [[nodiscard]] bool has_requests() const { return !requested_.empty(); }
    void add_to(core::ArchiveWriter& archive);
    // Records what the link has now been sent.
    void commit();

private:
    // Tracks which files are new or changed since the link's last packet, by a hash of each.
    class SentFiles {
    public:
        SentFiles(hub::Notes& notes, hub::LinkKey link, std::string note);
        bool is_new(core::Hash mark);
        void commit(hub::Notes& notes, hub::LinkKey link) const;

    private:
        std::string note_;
        std::set<std::string> sent_;
        std::set<std::string> present_;
    };

    [[nodiscard]] std::optional<std::string> read_screen(const core::Path& path) const;
    void add_bulletins(core::ArchiveWriter& archive);
    void add_new_files(core::ArchiveWriter& archive);

    Hub& hub_;
    const hub::Link& link_;
    core::Charset charset_;
    bool wants_welcome_, wants_goodbye_, wants_bulletins_, wants_files_;
    std::map<std::string, std::string> requested_;
    SentFiles news_, bulletins_, files_;
};

}  // namespace toss::qwk_links
