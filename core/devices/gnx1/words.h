#pragma once

#include "core/devices/narrator.h"

namespace patchkeep::gnx1 {

std::unique_ptr<Narrator> makeNarrator();

}  // namespace patchkeep::gnx1
