#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// The canonical document: a fixed order, and one parameter a line.
std::string writeXml(std::span<const Item> items);

// False for text with a character that XML forbids or would change, such as a control character.
bool xmlCanHold(std::string_view text);

}  // namespace patchkeep
