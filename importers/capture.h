#pragma once

#include "importers/importer.h"

namespace patchkeep {

// What --log writes. Its items are the dumps of both directions, in order.
extern const Importer captureImporter;

}  // namespace patchkeep
