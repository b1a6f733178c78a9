#pragma once

#include "core/base/progress.h"
#include "core/base/text.h"
#include "storage/catalog.h"

namespace patchkeep {

struct CheckReport {
    std::size_t dumps = 0;
    Strings faults;
    // All the faults are in the search index, and building that again mends them.
    bool isOnlyIndex = false;
};

// Verifies SQLite's structure, the references between tables, each stored dump against its hashes, name and slot, and
// the search index against the patches.
CheckReport checkCatalog(Catalog& catalog, const Progress& progress = {});

// The part of that which asks only whether the rows of the main tables agree with each other.
Strings faultsInRows(Catalog& catalog);

}  // namespace patchkeep
