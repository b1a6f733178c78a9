#pragma once

#include "core/base/bytes.h"

// The compression of a preset whose records would run into its Tone Match data: a Huffman tree in pre-order, and then
// the codes, most significant bit first.
namespace patchkeep::axefx2 {

// Gives the unit's own bits.
Bytes compress(ByteView data);
// The padding of the last byte may add up to seven surplus bytes. Throws an Error for a broken tree.
Bytes decompress(ByteView compressed);

}  // namespace patchkeep::axefx2
