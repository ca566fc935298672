// Frames one message for a message file of any type.
#pragma once

#include "core/sink.hpp"
#include "soup/packet/encoding.hpp"

namespace soup {

// Where an index should point, counted from the start of the frame.
struct Framed {
    std::uint64_t offset = 0;
    std::uint64_t bytes = 0;
};

// The binary types and rnews keep every byte. The two mailbox types add a "From " line and a missing last LF.
// Type m puts '>' before "From " and before what was quoted so already, which a reader can undo; type M
// breaks up runs of Ctrl-A with spaces.
Framed write_message(core::Sink& out, MessageType type, std::string_view article);

}  // namespace soup
