#pragma once

#include "core/devices/narrator.h"

namespace patchkeep::vtx {

std::unique_ptr<Narrator> makeNarrator();

}  // namespace patchkeep::vtx
