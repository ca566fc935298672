// Writes an archive, one member after another, in bounded memory.
#pragma once

#include "core/limits.hpp"
#include "core/sink.hpp"

namespace core {

enum class Archiver : std::uint8_t {
    zip,
    arc,
    arj,
    none,  // the members' bytes as they are; for one member
};

std::optional<Archiver> parse_archiver(std::string_view name);
std::string_view to_string(Archiver archiver);

// What is written to it goes into the member that was begun last.
class ArchiveWriter : public Sink {
public:
    virtual void begin(std::string_view name) = 0;
    // Completes the file, without syncing it.
    virtual void finish() = 0;
    // What lies between two seams is compressed apart from the rest, and so only once for all archives that get it
    // at about the same time.
    virtual void mark_seam() {}

    void add(std::string_view name, std::string_view content) {
        begin(name);
        write(content);
    }
    void add(std::string_view name, const Bytes& content) {
        begin(name);
        copy(content);
    }
};

// `file` is empty and outlives the writer. ARC and ARJ run a helper in `scratch`; a missing one throws TryLater.
std::unique_ptr<ArchiveWriter> open_archive(Archiver archiver, File& file, const Limits& limits, const Path& scratch);

}  // namespace core
