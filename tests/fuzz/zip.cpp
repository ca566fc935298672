#include <cstdint>

#include "core/archive/directory.hpp"
#include "core/archive/plain_zip.hpp"
#include "core/archive/squeezed_arc.hpp"
#include "core/error.hpp"
#include "core/os/scratch.hpp"

// Everything that we read of an archive ourselves: a plain ZIP, and the directory of any kind.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        const core::Limits limits{.unpacked_bytes = 1U << 22U};
        const core::Bytes archive(std::string(reinterpret_cast<const char*>(data), size));
        if (core::completeness_of(archive, limits) == core::Completeness::whole &&
            core::archive_kind(archive) == core::ArchiveKind::arc) {
            std::uint64_t total = 0;
            for (const core::ListedMember& member :
                 core::read_directory(core::ArchiveKind::arc, archive, limits).members)
                total += member.size;
            core::Buffer copy(core::temporary_folder());
            if (total <= limits.unpacked_bytes) core::copy_unsqueezed(archive, copy);
        }
        core::unpack_plain_zip(archive, limits, core::temporary_folder());
    } catch (const core::BadInput&) {
        // A refusal is a right answer.
    }
    return 0;
}
