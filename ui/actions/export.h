#pragma once

#include "storage/banks.h"
#include "ui/actions/files.h"

namespace patchkeep {

// A bank with its slots, or else patches.
struct ExportSource {
    std::optional<Bank> bank;
    PatchIds patches;
};

struct ExportTarget {
    const Exporter* format = nullptr;
    // A folder if `split`, with a file for each patch.
    Path path;
    bool split = false;
    Retarget retarget;
};

struct ExportReport {
    std::size_t items = 0;
    std::vector<Path> files;
    Strings warnings;
};

// Throws an Error that says why, and writes nothing, where there is no patch or the format cannot hold them.
ExportReport exportToFiles(Catalog& catalog, const ExportSource& source, const ExportTarget& target,
                           const Progress& progress = {});

// The JSON format, which importBytes reads again.
std::string patchesAsText(Catalog& catalog, const PatchIds& ids, const Progress& progress = {});

}  // namespace patchkeep
