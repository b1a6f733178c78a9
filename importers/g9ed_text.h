#pragma once

#include "importers/importer.h"

namespace patchkeep {

// The text that G9ED puts on the clipboard, as people paste it into forums.
extern const Importer g9edTextImporter;

}  // namespace patchkeep
