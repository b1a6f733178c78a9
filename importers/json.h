#pragma once

#include <nlohmann/json_fwd.hpp>

#include "core/devices/draft.h"
#include "importers/importer.h"

namespace patchkeep {

// Patchkeep's JSON: a document of patches, or one patch on its own. It takes any JSON, to say what is wrong with it.
extern const Importer jsonImporter;

// One patch object, whose member names are in lower case.
void fillDraft(const nlohmann::json& patch, Draft& draft, Strings& warnings);

}  // namespace patchkeep
