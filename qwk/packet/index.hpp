// NDX files. They are written for offline readers and never read: too many programs get them wrong.
#pragma once

#include "core/layout.hpp"
#include "core/mail/names.hpp"

namespace qwk {

inline constexpr std::string_view personal_index_name = "PERSONAL.NDX";

struct IndexEntry {
    core::Le32 record;  // of the message's header, counted from 1, as MKS$
    std::uint8_t conference = 0;
};
static_assert(sizeof(IndexEntry) == 5);

// Microsoft BASIC's single-precision form of a number. Exact up to 2^24.
std::uint32_t to_mks(std::uint32_t value);

IndexEntry index_entry(std::uint64_t header_offset, core::Conference conference);
std::string index_name(core::Conference conference);

}  // namespace qwk
