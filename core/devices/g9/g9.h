#pragma once

#include "core/devices/device.h"

// Zoom G9.2tt.
namespace patchkeep::g9 {

const Device& device();

// A message is F0 52 00 42, a function, its data and F7.
enum Function : Byte {
    DumpRequest = 0x11,
    StartBulkWrite = 0x12,
    EndBulkWrite = 0x1F,
    SlotDump = 0x21,
    EditBufferDump = 0x28,
    ParameterChange = 0x31,
    RemoteEditOn = 0x50,
    RemoteEditOff = 0x51,
};
constexpr std::size_t functionOffset = 4;
Bytes message(Function function, ByteView data = {});

constexpr int slotCount = 100;

}  // namespace patchkeep::g9
