#pragma once

#include "core/devices/narrator.h"

namespace patchkeep::g9 {

std::unique_ptr<Narrator> makeNarrator();

}  // namespace patchkeep::g9
