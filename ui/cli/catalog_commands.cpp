#include <nlohmann/json.hpp>

#include "storage/index.h"
#include "storage/integrity.h"
#include "storage/migrations.h"
#include "ui/cli/commands.h"
#include "ui/cli/context.h"
#include "ui/cli/output.h"

namespace patchkeep::cli {
namespace {

Exit runCheck(Context& context) {
    if (context.arguments.has("reindex")) {
        rebuildIndex(context.catalog());
    }
    const CheckReport report = checkCatalog(context.catalog(), context.progress());
    if (context.json) {
        printJson({{"ok", report.faults.empty()}, {"dumps", report.dumps}, {"faults", report.faults}});
    } else if (report.faults.empty()) {
        printLine(
            fmt::format("The catalog is sound: checked its structure and {}.", counted(report.dumps, "stored dump")));
    }
    std::ranges::for_each(report.faults, printError);
    if (!report.faults.empty()) {
        printError("the catalog is damaged; keep the file, and restore a backup in its place");
    }
    return report.faults.empty() ? Exit::Done : Exit::Failed;
}

Exit runBackup(Context& context) {
    const std::string& file = context.arguments["FILE"];
    copyCatalog(context.catalog(), toPath(file));
    context.json ? printJson({{"file", file}}) : printLine(fmt::format("Copied the catalog to {}.", file));
    return Exit::Done;
}

}  // namespace

Commands catalogCommands() {
    return {
        {"check",
         "Verify the catalog and every stored dump",
         "patchkeep check",
         {flag("--reindex", "First build the search index again")},
         runCheck},
        {"backup",
         "Make a consistent copy of the catalog",
         "patchkeep backup patches-backup.db",
         {positional("FILE", "The copy")},
         runBackup},
    };
}

}  // namespace patchkeep::cli
