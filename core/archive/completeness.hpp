// Whether a file is all there. This is the one test for every place where the answer decides that another copy may be
// deleted, or that a file has finished arriving.
#pragma once

#include "core/bytes.hpp"
#include "core/limits.hpp"

namespace core {

enum class Completeness : std::uint8_t {
    whole,    // an archive that has its closing record
    cut_off,  // an archive without it, or too short to be anything
    unknown,  // the format has no closing record: a bare packet, RAR before version 3, compress
};

// Looks only at the structure, so it is quick and runs no helper.
Completeness completeness_of(const Bytes& file, const Limits& limits);

// The same, but it also unpacks the file. Unless every member can be read, it is not `whole`.
Completeness verify_completeness(const Path& file, const Limits& limits, const Path& scratch);

}  // namespace core
