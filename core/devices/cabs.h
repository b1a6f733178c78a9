#pragma once

#include "core/devices/item.h"
#include "core/devices/registry.h"
#include "core/ir/impulse.h"

namespace patchkeep {

// User cabs, the items of the kind "ir", as sound.

// Throws an Error that says why, if the patch is no cab or its samples are in a format that nobody has decoded.
Samples samplesOf(const Patch& cab);
// Whether samplesOf has any to give.
bool hasSamples(const Patch& patch);

// The device that a sound file becomes a cab for, unless another is asked for. Its cabs are the longest.
DeviceChoice usualCabDevice();
// Throws an Error if the device has no user cabs.
std::size_t cabLength(const DeviceChoice& target);

// A cab of exactly these samples. Without a slot it goes to the first scratchpad, where it replaces nothing, or on a
// device without those to the first cab. A name that the unit cannot store in full is kept as the title.
Item makeCab(const DeviceChoice& target, const Samples& samples, std::string_view name, std::optional<Slot> slot);

// The cab for another variant or the other generation, with a warning for what it loses.
Item convertCab(const Item& cab, const DeviceChoice& target, std::optional<Slot> slot);

// The user cabs inside a system dump, each with its slot. Empty for any other patch.
std::vector<Item> cabsInside(const Patch& system);

}  // namespace patchkeep
