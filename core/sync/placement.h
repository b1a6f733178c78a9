#pragma once

#include "core/sync/push.h"

namespace patchkeep {

// Decides where items go. `chosen` is what the user wrote: a slot for each item, or the first of a run.
// Without it, items keep their own slots only if they are a bank, so that one patch's header never picks a slot.
// Throws a UsageError where the user has to choose.
std::vector<Placement> placeItems(const Slots& slots, std::vector<Item> items, std::string_view chosen, bool isBank);

// Several items, each with a slot of its own.
bool formsBank(const std::vector<Item>& items);

}  // namespace patchkeep
