#pragma once

#include "core/edit/edit.h"

namespace patchkeep::test {

// Applies assignments written as on the command line: {"amp.gain=7.2"}.
Edited edited(const Patch& patch, const Strings& assignments);
Patch withValues(const Patch& patch, const Strings& assignments);
// Why the edit is refused; empty if it is not.
std::string refusalOf(const Patch& patch, const Strings& assignments);

// The patches of a .syx file of the corpus.
std::vector<Patch> corpusPatches(std::string_view relative);

}  // namespace patchkeep::test
