#pragma once

#include "core/edit/edit.h"

namespace patchkeep {

// The parameter that an edit of `key` sets. Throws an Error that says why there is none.
Parameter editableParameter(const Patch& patch, std::string_view key);
// The raw value that shows as `text`. Throws an Error for one that the unit does not offer, unless it is there already.
Raw allowedRaw(const Parameter& parameter, std::string_view text);

// Runs `action`, and puts the key before the message of its Error.
void withKey(std::string_view key, const std::function<void()>& action);

}  // namespace patchkeep
