#pragma once

#include "core/compare/diff.h"

namespace patchkeep {

using BankPatches = std::map<Slot, Patch>;

enum class SlotChange { Changed, Moved, Added, Removed };
inline constexpr EnumNames<SlotChange, 4> slotChangeNames{"change", {"changed", "moved", "added", "removed"}};

struct SlotDifference {
    SlotChange change = SlotChange::Changed;
    // The place in the first bank and in the second. An added patch has no `from`, and a removed one no `to`.
    std::optional<Slot> from;
    std::optional<Slot> to;
    // The patch's name in each.
    std::string nameBefore;
    std::string nameAfter;
    // For a changed slot, and for a patch that was edited as well as moved.
    std::vector<Difference> differences;
};

// In the order of slots. A patch has moved if it left its slot and another slot gained its name and sound, or gained
// a name that no other such patch has.
std::vector<SlotDifference> diffBanks(const BankPatches& before, const BankPatches& after);

}  // namespace patchkeep
