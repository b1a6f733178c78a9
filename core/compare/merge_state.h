#pragma once

#include "core/compare/merge.h"

namespace patchkeep {

// What the steps of a merge share. An open conflict is worked as if ours had been chosen.
struct MergeState {
    const Patch& base;
    // Settling one conflict may change a side, so that later steps see no second conflict in the same edit.
    Patch ours;
    Patch theirs;
    const MergeChoices& choices;
    std::vector<Conflict> conflicts;
    Strings notices;

    Patch& patchOf(Side side) { return side == Side::Ours ? ours : theirs; }

    // Records the conflict, and returns the side to go on with.
    Side settle(Conflict conflict) {
        const auto chosen = choices.byKey.find(conflict.key);
        conflict.taken = chosen != choices.byKey.end() ? chosen->second : choices.preferred;
        return conflicts.emplace_back(std::move(conflict)).taken.value_or(Side::Ours);
    }
};

constexpr Side opposite(Side side) {
    return side == Side::Ours ? Side::Theirs : Side::Ours;
}

constexpr std::string_view bothChanged = "both sides changed it";

// The side whose value a merge takes. Nothing where both changed it, and differently.
template <typename Value, typename Same = std::equal_to<>>
std::optional<Side> changedSide(const Value& base, const Value& ours, const Value& theirs, Same same = {}) {
    if (same(ours, theirs) || same(base, theirs)) {
        return Side::Ours;
    }
    return same(base, ours) ? std::optional(Side::Theirs) : std::nullopt;
}

// Whether the blocks have the same values, in the parameters that both have.
bool sameSettings(const Block& left, const Block& right);
// Merges a block that both sides have. `host` is the side whose firmware the result has. Nothing where a change of the
// other side has no place in that firmware.
std::optional<Block> mergeBlock(MergeState& state, std::string_view id, Side host);
// Sets `target`'s parameters from a block of other firmware. Returns false if one has no like there.
bool carryValues(const Block& source, Block& target);

// Settles each block that one side removed and the other changed, and parts two new modifiers of one number.
void mergePresence(MergeState& state);
// Gives `result` the merged grid, and returns the blocks that either side has on its grid and that grid lacks.
std::vector<const BlockSpec*> mergeGrids(MergeState& state, Patch& result);

}  // namespace patchkeep
