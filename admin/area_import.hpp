// New areas: one by hand, or many with their links from a .NA list, an AREAS.BBS, or an uplink's QWK packet or
// CONTROL.DAT. An import only ever adds, so it can be repeated, and one that died is finished by the next.
#pragma once

#include "hub/config/area_list.hpp"
#include "toss/writer.hpp"

namespace qwk {
struct ControlDat;
}

namespace admin {

struct ImportRequest {
    core::Path file;
    std::optional<hub::ListFormat> format;
    std::optional<core::Charset> charset;  // of text that is not Unicode; CP437 if none
    std::vector<std::string> links;        // to subscribe to every area of a list
    std::string prefix;                    // for the tags that are made from conference names
    std::string dialect;                   // of an uplink that is not yet a link
    bool restricted = false;
};

struct ImportedArea {
    hub::Area area;
    bool is_new = false;
    std::vector<std::string> joining;  // the links that do not have it yet
};

struct ImportPlan {
    std::string_view format;  // na, areas.bbs or qwk
    std::vector<ImportedArea> areas;
    std::vector<std::string> new_links;
    std::vector<std::string> notes;  // what was left out or assumed, and what is left for the sysop to do

    [[nodiscard]] bool adds_nothing() const;
    [[nodiscard]] std::string summary() const;
};

// All three throw UsageError. The first changes nothing; the others need the lock.
ImportPlan plan_import(toss::Hub& hub, const ImportRequest& request);
ImportPlan import_areas(toss::Writer& writer, const ImportRequest& request);
const hub::Area& add_area(toss::Writer& writer, const hub::Area& area);

// Works out a plan, and the edit of the configuration that goes with it.
class ImportPlanner : public ImportPlan {
public:
    ImportPlanner(toss::Hub& hub, ImportRequest request);
    hub::ConfigEdit edit;

private:
    ImportedArea& plan_area(const core::AreaTag& tag, const std::string& title);
    void plan_list(const hub::AreaList& list);
    std::optional<core::LinkName> plan_fido_link(const core::FidoAddress& address);
    void plan_conferences(const qwk::ControlDat& control, bool has_headers);
    void plan_uplink(const core::QwkId& id, const std::map<core::Conference, core::AreaTag>& added, bool has_headers);

    toss::Hub& hub_;
    ImportRequest request_;
    std::vector<std::pair<core::LinkName, std::vector<hub::Setting>>> links_to_add_;
};

}  // namespace admin
