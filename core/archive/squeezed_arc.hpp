// ARC's "squeezed" method. Debian's arc leaves out the last bits of such a member, and then neither it nor unar can
// be relied on to read it. So the hub expands these itself, and never sends one.
#pragma once

#include "core/sink.hpp"

namespace core {

// Both take an archive whose directory is whole.
bool has_squeezed_member(const Bytes& archive);

// Copies the archive with each squeezed member stored instead. A damaged one comes out with the wrong checksum.
void copy_unsqueezed(const Bytes& archive, Sink& out);

}  // namespace core
