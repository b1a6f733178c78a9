#pragma once

#include "importers/importer.h"

namespace patchkeep {

// Patchkeep's two tables, of patches and of parameters, also after a spreadsheet has sorted and saved them.
extern const Importer csvImporter;

}  // namespace patchkeep
