#include "ui/actions/export.h"

#include "exporters/json.h"
#include "storage/patches.h"

namespace patchkeep {
namespace {

std::vector<Item> itemsToExport(Catalog& catalog, const ExportSource& source, const Progress& progress) {
    const Snapshot snapshot(catalog);
    std::vector<Item> items = source.bank ? bankItems(catalog, *source.bank) : std::vector<Item>();
    for (const PatchId id : source.patches) {
        progress.step("Reading the catalog", items.size(), source.patches.size());
        items.push_back(loadItem(catalog, {id}));
    }
    if (items.empty()) {
        fail("there is nothing to export: {}", source.bank ? "the bank is empty" : "no patch is selected");
    }
    return items;
}

}  // namespace

ExportReport exportToFiles(Catalog& catalog, const ExportSource& source, const ExportTarget& target,
                           const Progress& progress) {
    if (std::error_code absent; std::filesystem::equivalent(target.path, catalog.file(), absent)) {
        fail("{} is the catalog itself; choose another file", pathText(target.path));
    }
    std::vector<Item> items = itemsToExport(catalog, source, progress);
    ExportReport report{.items = items.size(), .warnings = retarget(items, target.retarget)};
    if (target.split) {
        report.files = writeSplit(std::move(items), target.path, *target.format, source.bank.has_value(),
                                  report.warnings, progress);
    } else {
        const Bytes bytes = target.format->write(items, report.warnings);
        progress.throwIfCancelled();
        writeFile(report.files.emplace_back(target.path), bytes);
    }
    return report;
}

std::string patchesAsText(Catalog& catalog, const PatchIds& ids, const Progress& progress) {
    return writeJson(itemsToExport(catalog, {.patches = ids}, progress));
}

}  // namespace patchkeep
