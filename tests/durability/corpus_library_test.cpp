#include "storage/tables.h"
#include "tests/durability/samples.h"
#include "tests/support/checks.h"
#include "ui/actions/import.h"
#include "ui/actions/library_folder.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(corpus_library)

BOOST_AUTO_TEST_CASE(real_files_come_back_row_for_row) {
    const TemporaryFolder folder;
    Catalog original(folder / "original.db");
    BOOST_TEST(importPaths(original, {corpusPath("vtx"), corpusPath("gnx1"), corpusPath("other")}).added > 50U);
    exportLibrary(original, folder / "library");
    Catalog copy(folder / "copy.db");
    importLibrary(copy, folder / "library");
    for (const std::string& table : libraryTables(original)) {
        BOOST_TEST_INFO(table);
        BOOST_CHECK(rowsIn(original, table) == rowsIn(copy, table));
    }
}

BOOST_AUTO_TEST_SUITE_END()
