#pragma once

#include "importers/importer.h"

namespace patchkeep {

// The SQLite library of the editor GNXEdit. It is read from memory, so the file is never locked or changed.
extern const Importer gnxeditImporter;

}  // namespace patchkeep
