#pragma once

#include "core/patch/patch.h"

namespace patchkeep {

// A link is a parameter, named "target" or "target2", by which a modifier, a pedal or an LFO picks what it moves.

std::vector<Parameter> linksOf(const Patch& patch);
// Null for a link that is unused, and where the device numbers its targets by effect type rather than by block.
const BlockSpec* targetOf(const Parameter& link);

// A block that is one link, and that a patch with a grid may have or lack.
bool isModifier(const BlockSpec& spec);
Parameter linkOf(const Block& modifier);
bool isModifierOf(const Block& block, std::string_view targetId);

// A sentence for each link that `after` took over from `before`, and whose target went with a change of type.
Strings staleLinks(const Patch& before, const Patch& after);

}  // namespace patchkeep
