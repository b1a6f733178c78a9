#pragma once

#include "core/devices/device.h"

// VOX Valvetronix X: VT20X, VT40X and VT100X.
namespace patchkeep::vtx {

const Device& device();

// A message is F0 42 30 00 01 34, a function, its data and F7.
enum Function : Byte {
    EditBufferRequest = 0x10,
    StoreRequest = 0x11,
    ModeRequest = 0x12,
    ProgramRequest = 0x1C,
    Stored = 0x21,
    StoreFailed = 0x22,
    Acknowledged = 0x23,
    Refused = 0x24,
    Malformed = 0x26,
    CustomRequest = 0x31,
    EditBufferDump = 0x40,
    ParameterChange = 0x41,
    Mode = 0x42,
    ProgramDump = 0x4C,
    Select = 0x4E,
    CustomDump = 0x65,
};
// The first byte of a parameter's address. An effect's values are at EffectValues and its number.
enum Address : Byte { NameLetter = 0, NoiseReduction = 1, EffectOn = 2, BlockType = 3, EffectValues = 4 };
constexpr std::size_t functionOffset = 6;
Bytes message(Function function, ByteView data = {});

// The unpacked program, which is the same in dumps and in Tone Room's files.
constexpr std::size_t recordSize = 62;
Patch decodeProgram(ByteView record);
Bytes encodeProgram(const Patch& patch);

}  // namespace patchkeep::vtx
