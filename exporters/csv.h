#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// Both are UTF-8 with a byte-order mark, without which Excel takes a file to be in the local code page.

// A row for each patch. The last column is its dump in hex, so the table can be read back.
Bytes writePatchCsv(std::span<const Item> items, Strings& warnings);
// A row for each parameter, and for each other thing that the JSON format holds.
Bytes writeParameterCsv(std::span<const Item> items);

}  // namespace patchkeep
