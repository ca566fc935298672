// The lists that tie files in a packet to its messages: ATTXREF.DAT in a REP, ATTACHED.LST in a QWK.
#pragma once

#include <map>

#include "core/archive/archive_reader.hpp"
#include "core/mail/names.hpp"

namespace qwk {

struct Enclosure {
    std::string member;  // its name in the packet
    std::string name;    // its real name
};

class EnclosureList {
public:
    EnclosureList(const core::Contents& contents, bool is_reply, const core::Limits& limits);

    // `place` counts the packet's messages from 0.
    [[nodiscard]] std::vector<Enclosure> of(std::uint64_t place, core::Conference conference,
                                            std::uint32_t number) const;

private:
    bool is_reply_;
    std::multimap<std::uint64_t, Enclosure> entries_;
};

// A line of ATTACHED.LST.
std::string attached_line(core::Conference conference, std::uint32_t number, const Enclosure& enclosure);

}  // namespace qwk
