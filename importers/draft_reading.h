#pragma once

#include "core/devices/draft.h"

namespace patchkeep {

// What the JSON and the XML importer share.

// Refuses a document that a newer Patchkeep wrote.
void checkDocumentVersion(std::string_view version);
int wholeNumber(std::string_view text, std::string_view what);
Bytes opaquePart(std::string_view name, std::string_view hex);
// Sets the member of that name, if it is one that holds a single value. Returns false if it is not.
bool setDraftMember(Draft& draft, std::string_view name, const std::string& value);

// Builds the item that `fill` describes. If that fails, this patch is a problem and the others go on. `place` tells the
// user which one it is.
void addDraft(Reading& reading, const std::string& place, const std::function<void(Draft&, Strings& warnings)>& fill);

}  // namespace patchkeep
