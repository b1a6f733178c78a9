#include "storage/integrity.h"

#include "storage/content.h"

namespace patchkeep {
namespace {

std::string ownersOf(Catalog& catalog, ContentId content) {
    const Strings owners = catalog.texts(R"(SELECT 'patch ' || patch || '@' || number FROM revision WHERE content = ?1
        UNION ALL SELECT 'a source of patch ' || coalesce(patch, '(deleted)') FROM source WHERE content = ?1)",
                                         {content});
    return owners.empty() ? "no patch" : owners.front();
}

void checkDumps(Catalog& catalog, CheckReport& report, const Progress& progress) {
    const auto total = static_cast<std::size_t>(catalog.integer("SELECT count(*) FROM content").value());
    for (Rows rows = catalog.select("SELECT id, name, sound, area, slot FROM content"); rows.next(); ++report.dumps) {
        progress.step("Checking stored dumps", report.dumps, total);
        std::string fault;
        try {
            const Patch patch = loadContent(catalog, rows.as<ContentId>(0)).patch;
            if (patch.name != rows.text(1) || patch.device->soundHash(patch) != rows.as<std::uint64_t>(2) ||
                patch.slot != slotInRow(rows, 3)) {
                fault = "does not match its recorded name, slot or sound";
            }
        } catch (const std::runtime_error&) {
            fault = "is damaged: its bytes do not match their hash";
        }
        if (!fault.empty()) {
            report.faults.push_back(fmt::format("the stored dump of {} \"{}\" {}",
                                                ownersOf(catalog, rows.as<ContentId>(0)), rows.text(1), fault));
        }
    }
}

}  // namespace

CheckReport checkCatalog(Catalog& catalog, const Progress& progress) {
    CheckReport report;
    const Snapshot snapshot(catalog);
    // Each question returns a sentence for each fault.
    constexpr std::array questions{
        "SELECT 'SQLite finds: ' || integrity_check FROM pragma_integrity_check WHERE integrity_check != 'ok'",
        "SELECT DISTINCT 'a row of ' || \"table\" || ' refers to a missing ' || parent FROM pragma_foreign_key_check",
        R"(SELECT 'patch ' || id || ' does not match its current revision' FROM patch WHERE NOT EXISTS (
            SELECT 1 FROM revision JOIN content ON content.id = revision.content WHERE revision.patch = patch.id AND number = patch.revision
            AND content.name = patch.name AND content.sound = patch.sound AND content.device = patch.device))",
        R"(SELECT 'patch ' || id || ' is missing from the search index; `check --reindex` mends that' FROM patch
            WHERE NOT EXISTS (SELECT 1 FROM outline WHERE outline.patch = id) OR NOT EXISTS (SELECT 1 FROM patch_text WHERE patch_text.rowid = id))"};
    try {
        for (const char* question : questions) {
            progress.throwIfCancelled();
            std::ranges::move(catalog.texts(question), std::back_inserter(report.faults));
        }
        checkDumps(catalog, report, progress);
    } catch (const CatalogError& error) {
        report.faults.emplace_back(error.what());
    }
    return report;
}

}  // namespace patchkeep
