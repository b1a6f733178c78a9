#pragma once

#include "core/compare/diff.h"

namespace patchkeep {

enum class Side { Ours, Theirs };
inline constexpr EnumNames<Side, 2> sideNames{"side", {"ours", "theirs"}};

struct Conflict {
    // As in a Difference. No two conflicts of a merge have the same key.
    std::string key;
    // "Amp 1 Drive"
    std::string label;
    // "both sides changed it"
    std::string reason;
    // Nothing on a side that lacks it.
    std::optional<DiffValue> base;
    std::optional<DiffValue> ours;
    std::optional<DiffValue> theirs;
    // The side that was taken; nothing while the conflict is open.
    std::optional<Side> taken;
};

struct MergeChoices {
    // For the conflicts that `byKey` does not name.
    std::optional<Side> preferred;
    std::map<std::string, Side> byKey;
};

struct Merged {
    // Known to encode, and in the slot of ours. Nothing while a conflict is open.
    std::optional<Patch> patch;
    // Open and settled ones.
    std::vector<Conflict> conflicts;
    Strings notices;
};

// A choice can bring up a further conflict, such as a cell for a block that is kept.
// Throws an Error for patches of different devices or kinds, and where the result has no room in a dump.
Merged mergePatches(const Patch& base, const Patch& ours, const Patch& theirs, const MergeChoices& choices = {});

}  // namespace patchkeep
