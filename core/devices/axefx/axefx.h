#pragma once

#include "core/devices/device.h"

// Fractal Audio Axe-Fx Standard and Ultra.
namespace patchkeep::axefx {

const Device& device();

// The opaque part that holds a manufacturer id other than the current one.
constexpr std::string_view manufacturerPart = "manufacturer";
// The opaque part that marks a cab of 512 samples.
constexpr std::string_view shortCabPart = "short";

}  // namespace patchkeep::axefx
