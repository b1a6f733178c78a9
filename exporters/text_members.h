#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// What the JSON and the XML exporter share.

// The members that name the patch, before its slot: device, kind, and where it has them variant and version_tag; name.
std::vector<std::pair<std::string_view, std::string>> headerMembers(const Patch& patch);
// Empty for the usual area of the patch's kind, and where it has no slot.
std::string_view unusualArea(const Patch& patch);
// Title, author and notes, where they are not empty.
std::vector<std::pair<std::string_view, std::string>> textMembers(const Metadata& metadata);
Strings sortedTags(const Metadata& metadata);
// The patch's opaque parts and the item's framing.
Opaque opaqueParts(const Item& item);

}  // namespace patchkeep
