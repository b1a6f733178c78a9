#pragma once

#include "core/definitions/definitions.h"
#include "core/devices/fractal/axe_edit.h"

namespace patchkeep::axe_edit {

// What a list says, and how much.
struct Digest {
    Definitions definitions;
    // The number of parameters of each kind of block, by the code of its first block.
    std::map<int, int> cellCounts;
    // "72 blocks", "1,097 parameters"
    Strings contents;
    // What could not be used.
    Strings warnings;
};

// Each throws an Error that names the element where one that it needs is unusable.
Digest digestAxeml(const Element& root);
// `highestRaw` is where a knob of one cell ends.
Digest digestProfile(const Element& root, Raw highestRaw);

// A parameter's id. Throws an Error if it is absent or no cell of a block.
int cellIn(const Element& element, std::string_view attribute);

}  // namespace patchkeep::axe_edit
