#pragma once

#include "importers/importer.h"

namespace patchkeep {

// VOX Tone Room's .vtxprog. Every record is an item, the spare ones too, so that the file can be written again.
extern const Importer vtxprogImporter;

}  // namespace patchkeep
