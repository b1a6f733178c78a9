#pragma once

#include "importers/importer.h"

namespace patchkeep {

// The XML of Zoom's editor G9ED (.xex): a set of 100 slots, or a library of loose patches.
extern const Importer g9edXmlImporter;

}  // namespace patchkeep
