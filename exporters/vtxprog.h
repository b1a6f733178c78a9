#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// Several programs in different user slots make a bank of 8 records. Any others make a library of 11. Tone Room's
// empty program fills the spare records.
Bytes writeVtxprog(std::span<const Item> items, Strings& warnings);

}  // namespace patchkeep
