#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// A Standard MIDI File of one track, with the messages of writeSyx spaced so that a cable and a unit can keep up.
Bytes writeMidiFile(std::span<const Item> items);

}  // namespace patchkeep
