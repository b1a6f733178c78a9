#pragma once

#include "importers/importer.h"

namespace patchkeep {

// SysEx written out in hex: bare, as an array in source code, among prose, or in a MIDI-OX log.
extern const Importer hexTextImporter;

}  // namespace patchkeep
