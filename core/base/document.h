#pragma once

namespace patchkeep {

// The version of Patchkeep's own JSON and XML documents.
constexpr int documentVersion = 1;
// How deep JSON and XML may nest.
constexpr int deepestNesting = 64;

}  // namespace patchkeep
