#pragma once

#include <span>

#include "core/definitions/definitions.h"

namespace patchkeep {

// `values` are a block's cells from id 0 on.
bool holds(const CellCondition& condition, std::span<const Raw> values);
bool isPart(const ParameterSpec& parameter, CellPart part);

// A copy of the layout with the lists' labels and ranges, for a block with these values. Its keys, cells and bits are
// those of the original. The lists are oldest first.
Layout overlaidLayout(const Layout& layout, const std::vector<const LayoutDefinition*>& lists,
                      std::span<const Raw> values);

}  // namespace patchkeep
