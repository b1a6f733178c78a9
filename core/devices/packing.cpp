#include "core/devices/packing.h"

namespace patchkeep {
namespace {

std::size_t leadBitOf(std::size_t place, LeadBit order) {
    return order == LeadBit::Lowest ? place : 6 - place;
}

}  // namespace

Bytes packSevenBit(ByteView data, LeadBit order) {
    Bytes packed;
    for (std::size_t index = 0; index < data.size(); ++index) {
        if (index % 7 == 0) {
            packed.push_back(0);
        }
        packed[index / 7 * 8] |= lowByte((data[index] >> 7) << leadBitOf(index % 7, order));
        packed.push_back(data[index] & 0x7F);
    }
    return packed;
}

Bytes unpackSevenBit(ByteView packed, LeadBit order) {
    Bytes data;
    for (std::size_t index = 0; index < packed.size(); ++index) {
        if (index % 8 != 0) {
            const int top = packed[index / 8 * 8] >> leadBitOf(index % 8 - 1, order) & 1;
            data.push_back(lowByte(packed[index] | top << 7));
        }
    }
    return data;
}

void appendSeptets(Bytes& target, std::uint32_t value, int count) {
    for (int index = 0; index < count; ++index) {
        target.push_back(value >> (7 * index) & 0x7F);
    }
}

}  // namespace patchkeep
