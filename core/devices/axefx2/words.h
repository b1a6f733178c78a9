#pragma once

#include "core/devices/narrator.h"

namespace patchkeep::axefx2 {

std::unique_ptr<Narrator> makeNarrator();

}  // namespace patchkeep::axefx2
