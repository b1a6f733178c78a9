#pragma once

#include "storage/catalog.h"
#include "tests/support/files.h"
#include "tests/support/items.h"

namespace patchkeep::test {

// Writes nine files of four patches each, for several devices. The last is the same in all files of a device.
std::vector<Path> writeSampleFiles(const TemporaryFolder& folder);
// Patches 1 to 3, which are for the vtx, and their bank.
void addSmallBank(Catalog& catalog);
// Uses every feature that leaves something in the catalog.
void addFullLibrary(Catalog& catalog);

// The patches, revisions, tags, sources and banks, without the times, so that two runs of one job can be compared.
std::string outcomeIn(Catalog& catalog);
// Each row of a table as SQL literals, sorted.
Strings rowsIn(Catalog& catalog, const std::string& table);
// What `check` finds; empty for a sound catalog.
std::string faultsIn(Catalog& catalog);
// The names and bytes of all files below a folder.
std::map<Path, Bytes> filesIn(const Path& folder);

// The built-in migrations and one more, which changes every patch and adds the table `play`.
std::vector<std::string_view> migrationsOfALaterVersion();

}  // namespace patchkeep::test
