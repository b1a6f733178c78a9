#include "core/base/hash.h"

#include <xxhash.h>

#include <algorithm>

namespace patchkeep {

ContentHash contentHash(ByteView bytes) {
    XXH128_canonical_t canonical;
    XXH128_canonicalFromHash(&canonical, XXH3_128bits(bytes.data(), bytes.size()));
    ContentHash hash{};
    std::ranges::copy(canonical.digest, hash.begin());
    return hash;
}

std::uint64_t shortHash(ByteView bytes, std::uint64_t seed) {
    return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace patchkeep
