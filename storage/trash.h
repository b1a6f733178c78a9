#pragma once

#include "storage/catalog.h"
#include "storage/ids.h"

namespace patchkeep {

// A patch in the trash keeps everything, its bank places too. Searches leave it out.

// Each returns the number of patches that moved.
std::size_t moveToTrash(Catalog& catalog, const PatchIds& ids);
std::size_t restoreFromTrash(Catalog& catalog, const PatchIds& ids);
PatchIds patchesInTrash(Catalog& catalog);

struct EmptiedTrash {
    std::size_t deleted = 0;
    // They stay in the trash, because a bank that the user built has them.
    PatchIds kept;
};

// Deletes patches with their history. Imported and pulled banks keep their bytes.
EmptiedTrash emptyTrash(Catalog& catalog);

}  // namespace patchkeep
