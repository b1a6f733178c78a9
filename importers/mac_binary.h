#pragma once

#include "importers/importer.h"

namespace patchkeep {

// A file of any other format behind the 128-byte header with which classic Mac OS files travelled.
extern const Importer macBinaryImporter;

// The data fork, as far as the file has it. Nothing if the file is not MacBinary.
std::optional<ByteView> macBinaryData(ByteView file);

}  // namespace patchkeep
