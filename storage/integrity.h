#pragma once

#include "core/base/progress.h"
#include "core/base/text.h"
#include "storage/catalog.h"

namespace patchkeep {

struct CheckReport {
    std::size_t dumps = 0;
    Strings faults;
};

// Verifies SQLite's structure, the references between tables, and each stored dump against its hashes, name and slot.
CheckReport checkCatalog(Catalog& catalog, const Progress& progress = {});

}  // namespace patchkeep
