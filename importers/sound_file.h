#pragma once

#include "importers/importer.h"

namespace patchkeep {

// A WAV or AIFF impulse response, as a user cab of usualCabDevice() that is named after the file. A file that
// Patchkeep wrote is the cab that it came from.
extern const Importer soundFileImporter;

}  // namespace patchkeep
