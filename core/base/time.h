#pragma once

#include <cstdint>
#include <string>

namespace patchkeep {

// Seconds since 1970, UTC.
using Timestamp = std::int64_t;

Timestamp currentTime();
// "2026-03-14T09:26:53Z"
std::string isoTime(Timestamp time);
// "2026-03-14 10:26", in the user's time zone.
std::string localTime(Timestamp time);

}  // namespace patchkeep
