#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// One user cab, or the only one in a system dump, as mono 32-bit PCM at 48 kHz: its exact samples.
Bytes writeWav(std::span<const Item> items);

}  // namespace patchkeep
