#pragma once

#include "importers/importer.h"

namespace patchkeep {

// Patchkeep's XML. It takes any XML that no other importer has, to say what it is.
extern const Importer xmlImporter;

}  // namespace patchkeep
