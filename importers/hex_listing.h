#pragma once

#include "importers/importer.h"

namespace patchkeep {

// The output of xxd or `hexdump -C`: rows of an offset, bytes in hex and the same bytes as characters.
extern const Importer hexListingImporter;

}  // namespace patchkeep
