#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// For a format that holds only the patches of one device. Throws an Error that names the first item that is not one.
void requirePatchesOf(const Device& device, std::span<const Item> items, std::string_view format);

// With CRLF for each LF, as editors for Windows write their files.
Bytes withWindowsLineEnds(std::string_view text);

}  // namespace patchkeep
