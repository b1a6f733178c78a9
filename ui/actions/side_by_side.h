#pragma once

#include "core/compare/merge.h"
#include "storage/patches.h"

namespace patchkeep {

// One line of two patches that are shown beside each other.
struct PairedLine {
    // "Amp 1" and "Drive"
    std::string subject;
    std::string label;
    // Empty on a side that lacks it.
    std::string left;
    std::string right;
    bool differs = true;
};

std::vector<PairedLine> pairedLines(const std::vector<Difference>& differences);
// Every parameter of the first patch with the differences in their places, after those that have no such place.
std::vector<PairedLine> pairedLines(const Patch& left, const Patch& right);
// A star marks an inferred value.
std::string sideText(const std::optional<DiffValue>& value);

struct MergeBase {
    Ref ref;
    // How many differences there are to the two current patches, together.
    std::size_t distance = 0;
};

// The revisions of either patch that both may have come from, likeliest first: one that both had, else the nearest of
// the older ones.
std::vector<MergeBase> mergeBases(Catalog& catalog, PatchId ours, PatchId theirs);

}  // namespace patchkeep
