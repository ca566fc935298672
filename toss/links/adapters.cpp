#include "toss/links/adapters.hpp"

#include <fmt/ranges.h>

#include "core/os/scratch.hpp"

namespace toss {

using MakeAdapter = std::unique_ptr<Adapter>(Hub& hub);
// Returns false, having done nothing, if the contents are not of its format.
using Inspect = bool(const core::Contents& contents, Inspection& inspection);

// clang-format off
namespace fido_links { MakeAdapter make_adapter, make_folder_adapter; Inspect inspect; }
namespace group_links { MakeAdapter make_adapter; }
namespace qwk_links { MakeAdapter make_adapter; Inspect inspect; }
namespace soup_links { MakeAdapter make_adapter, make_sendmail_adapter; Inspect inspect; }
// clang-format on

std::vector<std::unique_ptr<Adapter>> make_adapters(Hub& hub) {
    std::vector<std::unique_ptr<Adapter>> adapters;
    // QWK comes last: the first copy imported is the one kept, and a QWK copy may have lost IDs and non-ASCII text.
    for (MakeAdapter* make : {fido_links::make_adapter, fido_links::make_folder_adapter, group_links::make_adapter,
                              soup_links::make_adapter, soup_links::make_sendmail_adapter, qwk_links::make_adapter})
        adapters.push_back(make(hub));
    return adapters;
}

void inspect(const core::Path& file, Inspection& inspection) {
    inspection.name = file.filename().string();
    const core::Contents contents =
        core::unpack(file, inspection.name, inspection.limits, core::temporary_folder(), inspection.problems);
    for (Inspect* format : {soup_links::inspect, fido_links::inspect, qwk_links::inspect}) {
        if (format(contents, inspection)) return;
    }
    if (inspection.problems.is_damaged()) throw core::BadInput(inspection.problems.list().back().text);
    std::vector<std::string> names;
    for (const core::Member& member : contents.members) {
        if (contents.is_archive && names.size() < 5) names.push_back(member.name);
    }
    throw core::BadInput(fmt::format("this is no QWK, Fido, GroupMail or SOUP mail{}{}",
                                     names.empty() ? "" : "; it holds ", fmt::join(names, ", ")));
}

}  // namespace toss
