#pragma once

#include "importers/importer.h"

namespace patchkeep {

// The SysEx of a Standard MIDI File, track by track. The file may be inside a RIFF wrapper (.rmi).
extern const Importer midiFileImporter;

}  // namespace patchkeep
