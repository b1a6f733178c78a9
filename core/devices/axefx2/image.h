#pragma once

#include "core/devices/axefx2/wire.h"
#include "core/devices/fractal/fractal.h"

// The words of a preset: a header with the name, the body, plain or compressed, and the Tone Match data.
namespace patchkeep::axefx2 {

// The patch must have its variant. Its name is not read here.
void readImage(const fractal::FractalDevice& codec, Words image, Patch& patch);
Words writeImage(const Patch& patch);

}  // namespace patchkeep::axefx2
