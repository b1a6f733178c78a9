#pragma once

#include "core/base/bytes.h"
#include "core/patch/table.h"

namespace patchkeep {

// What an editor's parameter list says about one table of a device, in that table's own terms.

// Holds while a cell of the block has one of the values. With no values it always holds.
struct CellCondition {
    int cell = 0;
    std::vector<Raw> values;

    auto operator<=>(const CellCondition&) const = default;
};

// A whole cell, or with a mask one switch in it.
struct CellPart {
    int cell = 0;
    Raw mask = 0;

    auto operator<=>(const CellPart&) const = default;
};

// What is empty here stays as the built-in table has it. Of two entries that hold, the later wins.
struct ParameterDefinition {
    CellPart part;
    CellCondition when;
    std::string label;
    // With a span the entry is the whole range, and `names` are its labels. Without one they rename some values.
    std::optional<Span> span;
    bool logarithmic = false;
    int decimals = 0;
    std::string unit;
    // The range is that of a value in two cells.
    bool isWide = false;
    LabelList names;
    // What shows at the two ends of a knob.
    std::string lowest;
    std::string highest;
};

struct PageControl {
    CellPart part;
    CellCondition when;
};

struct PageDefinition {
    std::string name;
    CellCondition when;
    std::vector<PageControl> controls;
};

struct LayoutDefinition {
    // Of a block that has this layout. It stands for all that do, and for their Y halves.
    int code = 0;
    std::vector<ParameterDefinition> parameters;
    std::vector<PageDefinition> pages;
};

struct Definitions {
    // By the block's code.
    std::map<int, std::string> blockLabels;
    std::vector<LayoutDefinition> layouts;
};

// The form in which a catalog keeps them, which is quick to read.
Bytes packDefinitions(const Definitions& definitions);
// Throws an Error if the bytes are damaged.
Definitions unpackDefinitions(ByteView packed);

}  // namespace patchkeep
