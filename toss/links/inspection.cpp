#include "toss/links/inspection.hpp"

#include "core/error.hpp"
#include "core/os/scratch.hpp"
#include "toss/links/adapters.hpp"

namespace toss {

void inspect(const core::Path& file, Inspection& inspection) {
    inspection.name = file.filename().string();
    const core::Contents contents =
        core::unpack(file, inspection.name, inspection.limits, core::temporary_folder(), inspection.problems);
    if (inspect_contents(contents, inspection)) return;
    if (inspection.problems.is_damaged()) throw core::BadInput(inspection.problems.list().back().text);
    std::vector<std::string> names;
    for (const core::Member& member : contents.members) {
        if (contents.is_archive && names.size() < 5) names.push_back(member.name);
    }
    throw core::BadInput(fmt::format("this is no QWK, Fido, GroupMail or SOUP mail{}{}",
                                     names.empty() ? "" : "; it holds ", fmt::join(names, ", ")));
}

}  // namespace toss
