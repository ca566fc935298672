// Whether a file is all there. This is the one test for every place where the answer decides that another copy may be
// deleted, or that a file has finished arriving.
#pragma once

#include "core/bytes.hpp"
#include "core/limits.hpp"

namespace core {

enum class Completeness : std::uint8_t {
    whole,    // an archive that has its closing record
    cut_off,  // an archive without it, or too short to be anything
    unknown,  // the format has no closing record: a bare packet, RAR before version 3, tar, compress
};

// Looks only at the structure, so it is quick and runs no helper.
Completeness completeness_of(const Bytes& file, const Limits& limits);

// Unpacks the file, and returns why not all of it can be read; null if all can.
std::optional<std::string> find_archive_fault(const Path& file, const Limits& limits, const Path& scratch);

}  // namespace core
