#pragma once

#include "core/definitions/presenter.h"

namespace patchkeep {

// A patch in words, for a terminal, a text diff or the clipboard. Every line is printable as it is.

// What it is for and where it lives, what the user says of it, and its device's facts.
std::vector<Fact> factsAbout(const Item& item);
// The signal chain or the grid. A bypassed block is in parentheses.
Strings routingLines(const Patch& patch);
// A heading for each block and a line for each parameter. One knob turned changes one line.
// The patch is one that `presenter` presented, and its lines are grouped by the pages of that.
Strings parameterLines(const Patch& patch, const Presenter& presenter = Presenter());

}  // namespace patchkeep
