#pragma once

#include "core/devices/narrator.h"

namespace patchkeep::axefx {

std::unique_ptr<Narrator> makeNarrator();

}  // namespace patchkeep::axefx
