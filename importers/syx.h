#pragma once

#include "importers/importer.h"

namespace patchkeep {

// A MIDI byte stream.
extern const Importer syxImporter;

}  // namespace patchkeep
