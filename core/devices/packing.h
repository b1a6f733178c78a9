#pragma once

#include "core/base/bytes.h"

namespace patchkeep {

// The ways in which units fit 8-bit data into 7-bit SysEx bytes.

// Groups of up to seven bytes, each led by a byte of their top bits. The lead byte's bit for the group's first byte:
enum class LeadBit { Lowest, Highest };
Bytes packSevenBit(ByteView data, LeadBit order);
Bytes unpackSevenBit(ByteView packed, LeadBit order);

// A number as `count` septets, the lowest first.
void appendSeptets(Bytes& target, std::uint32_t value, int count);

inline std::uint32_t readSeptets(ByteView septets) {
    std::uint32_t value = 0;
    for (std::size_t index = 0; index < septets.size(); ++index) {
        value |= static_cast<std::uint32_t>(septets[index]) << (7 * index);
    }
    return value;
}

}  // namespace patchkeep
