#pragma once

#include "core/devices/device.h"

// A made-up pedal of four patches, which shows that a device needs nothing outside its own files.
namespace patchkeep::pebble {

const Device& device();

// A message is F0 7D 50, a function, a slot, any data and F7.
enum Function : Byte { Hello = 0x01, HereIAm = 0x02, Request = 0x10, Dump = 0x11, Select = 0x20 };
constexpr Byte editBuffer = 0x7F;
constexpr int slotCount = 4;

}  // namespace patchkeep::pebble
