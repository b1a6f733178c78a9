#pragma once

#include "core/devices/device.h"

// Any SysEx that no device claims. It is kept whole, and named after its manufacturer.
namespace patchkeep::other {

const Device& device();

}  // namespace patchkeep::other
