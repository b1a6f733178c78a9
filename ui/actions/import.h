#pragma once

#include "storage/catalog.h"
#include "storage/definitions.h"
#include "storage/ids.h"
#include "ui/actions/files.h"

namespace patchkeep {

struct ImportOptions {
    Strings tags;
    // Patches of one device and name become revisions of one patch, in path order: never two from one file, and never
    // those with a blank name.
    bool asVersions = false;
};

// It counts only what was committed.
struct ImportReport {
    std::size_t added = 0;
    std::size_t known = 0;
    std::size_t revised = 0;
    // The names of the banks that were made.
    Strings banks;
    // Parameter lists, which are not counted with the patches.
    std::vector<KeptDefinitions> definitions;
    ReadReport reading;
    // Each file is in whole or not at all, and importing again brings the rest.
    bool wasCancelled = false;
    // For the query `import:N`.
    ImportId id{};

    std::size_t total() const { return added + known + revised; }
    // "Added 120 patches; 8 were known. Skipped 2 files with no dump."
    std::string summary() const;
};

// The folder of a whole library, named alone, fills an empty catalog as importLibrary does.
ImportReport importPaths(Catalog& catalog, const std::vector<Path>& paths, const ImportOptions& options = {},
                         const Progress& progress = {});
// For bytes that are in no file, such as pasted text. `name` stands for the file.
ImportReport importBytes(Catalog& catalog, std::string_view name, ByteView bytes, const ImportOptions& options = {});
// The patches of examples/, which are built in.
ImportReport importExamples(Catalog& catalog);

}  // namespace patchkeep
