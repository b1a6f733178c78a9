#pragma once

#include <string_view>

// The .vtxprog file of VOX's editor: a header, then unpacked programs, with no count, slot or checksum.
namespace patchkeep::vtx {

// The rest of the header is zeros.
constexpr std::string_view fileSignature = "VTXPROG1000 ";
constexpr std::size_t fileHeaderSize = 32;
// The two sizes that Tone Room writes: the slots A1 to B4, and a library, whose records have no slots.
constexpr std::size_t recordsInABank = 8;
constexpr std::size_t recordsInALibrary = 11;

}  // namespace patchkeep::vtx
