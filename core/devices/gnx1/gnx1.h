#pragma once

#include "core/devices/device.h"
#include "core/devices/gnx1/frame.h"

// DigiTech GNX1.
namespace patchkeep::gnx1 {

const Device& device();

constexpr std::size_t patchNameLength = 6;

// The opaque parts of GNX1 items that code outside the codec needs.
constexpr std::string_view channelPart = "channel";
// What follows the name in code 21. A set of seven messages has none.
constexpr std::string_view startPart = "start";

constexpr int messagesAfterStart = 8;

// A patch embeds a model for each of these sections.
constexpr int greenAmpSection = 6;
constexpr int greenCabSection = 7;
constexpr int redCabSection = 9;

// Nothing for a bank that is no store of that kind, such as the edit buffer.
std::optional<Slot> slotAt(int bank, int index, Kind kind);
MemoryBank bankOf(Area area);

}  // namespace patchkeep::gnx1
