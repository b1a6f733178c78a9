#pragma once

#include <array>
#include <cstdint>

#include "core/base/bytes.h"

namespace patchkeep {

// Both hashes are XXH3 and are stored in catalogs, so neither may ever change.

using ContentHash = std::array<Byte, 16>;

ContentHash contentHash(ByteView bytes);
std::uint64_t shortHash(ByteView bytes, std::uint64_t seed = 0);

}  // namespace patchkeep
