#pragma once

#include "core/patch/patch.h"

namespace patchkeep {

// A parameter's key or "name", and a value as the unit shows it.
struct Assignment {
    std::string key;
    std::string value;
};

// "amp1.drive=6.1". Throws a UsageError where there is no key or no "=".
Assignment parseAssignment(std::string_view text);

struct Edited {
    // Known to encode.
    Patch patch;
    // What happened besides what was asked for: a value between two steps, a cable that went with its block.
    Strings notices;
};

// Applies grid cells first, then cables, then types, then all else. Throws an Error that names the key and says what
// is allowed.
//
// A grid cell takes a block's label or id, "Shunt" or "Empty". A modifier comes to be when one of its parameters is
// set, and goes with "modifier3=none".
Edited editPatch(const Patch& patch, const std::vector<Assignment>& assignments);
// The same for one parameter, by its raw value.
Edited editRaw(const Patch& patch, std::string_view key, Raw raw);

}  // namespace patchkeep
