#pragma once

#include "core/sync/push.h"

// The first half of a push, which writes no slot.
namespace patchkeep {

// Throws an Error where a slot is given twice, or the unit can take none of the items.
std::vector<PushEntry> prepareEntries(const Unit& unit, const std::vector<Placement>& placements);
// Reads the slot. The entry stays Pending only if it differs, and `old` can be trusted as a backup.
void compareEntry(Unit& unit, Keeper& keeper, PushEntry& entry);
// Adds the warnings, notes and questions that the pending entries call for.
void addCautions(Unit& unit, PlayingState& state, PushReport& report);

// Empty where every value is in range.
std::string outOfRangeText(const Patch& patch);
// Empty unless the patch is in a newer format than `loaded`, which came from the unit's edit buffer.
std::string newerText(const Protocol& protocol, const Patch& patch, const Patch& loaded);
// The name in quotes, or a word for an item without one.
std::string quotedName(const Item& item);

}  // namespace patchkeep
