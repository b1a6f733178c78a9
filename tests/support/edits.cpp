#include "tests/support/edits.h"

#include "tests/support/files.h"
#include "tests/support/items.h"

namespace patchkeep::test {

Edited edited(const Patch& patch, const Strings& assignments) {
    std::vector<Assignment> parsed;
    std::ranges::transform(assignments, std::back_inserter(parsed), parseAssignment);
    return editPatch(patch, parsed);
}

Patch withValues(const Patch& patch, const Strings& assignments) {
    return edited(patch, assignments).patch;
}

std::string refusalOf(const Patch& patch, const Strings& assignments) {
    return errorOf([&] { edited(patch, assignments); });
}

std::vector<Patch> corpusPatches(std::string_view relative) {
    std::vector<Patch> patches;
    std::ranges::transform(readSysex(corpusFile(relative)).items, std::back_inserter(patches), &Item::patch);
    return patches;
}

}  // namespace patchkeep::test
