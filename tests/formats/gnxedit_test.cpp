#include <SQLiteCpp/Database.h>
#include <SQLiteCpp/Statement.h>

#include <boost/test/unit_test.hpp>

#include "tests/formats/files.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(gnxedit_library)

// Two rows of one sound, and then whatever `change` does.
Bytes libraryAfter(const std::string& change) {
    const TemporaryFolder folder;
    {
        SQLite::Database library(pathText(folder / "GNXEdit.db"), SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE);
        library.exec(R"(PRAGMA synchronous = OFF;
            CREATE TABLE patches (id INTEGER PRIMARY KEY, name, C24, C26, C28, C3C06, C3D07, C3C08, C3D09,
                                  description, tags, category);
            CREATE TABLE categories (id INTEGER PRIMARY KEY, parent, name);
            INSERT INTO categories VALUES (1, 0, 'Rock'), (2, 1, 'AC/DC'))");
        SQLite::Statement insert(library, R"(
            INSERT INTO patches VALUES (1, 'Très long name', ?1, ?6, ?7, ?2, ?3, ?4, ?5, 'For solos', 'loud, live,', 2),
                                       (2, 'Other', ?1, ?6, ?7, ?2, ?3, ?4, ?5, NULL, NULL, 99))");
        const Bytes dump = samplePatch("gnx1", "").dump;
        int index = 0;
        for (const ByteView message : splitMessages(dump)) {
            insert.bind(++index, message.data(), static_cast<int>(message.size()));
        }
        insert.exec();
        library.exec(change);
    }
    return readFile(folder / "GNXEdit.db");
}

BOOST_AUTO_TEST_CASE(rows_bring_titles_notes_and_tags) {
    for (const char* change : {"", "PRAGMA journal_mode = WAL", "UPDATE categories SET parent = 2 WHERE id = 1"}) {
        const std::vector<Item> items = itemsIn(libraryAfter(change));
        BOOST_REQUIRE(items.size() == 2U);
        BOOST_TEST((items[0].dump == samplePatch("gnx1", "").dump));
        BOOST_TEST((items[0].metadata ==
                    Metadata{.title = "Très long name", .notes = "For solos", .tags = {"Rock/AC-DC", "live", "loud"}}));
        BOOST_TEST((items[1].metadata == Metadata{.title = "Other"}));
    }
}

BOOST_AUTO_TEST_CASE(an_early_library_has_no_categories) {
    const auto items = itemsIn(libraryAfter("DROP TABLE categories; ALTER TABLE patches DROP COLUMN category"));
    BOOST_TEST((items.at(0).metadata.tags == Strings{"live", "loud"}));
}

BOOST_AUTO_TEST_CASE(a_bad_row_is_named_and_the_others_are_read) {
    for (const char* value : {"NULL", "substr(C26, 1, 20)", "'text'"}) {
        const Contents contents = readAny(libraryAfter(fmt::format("UPDATE patches SET C26 = {} WHERE id = 1", value)));
        BOOST_TEST(contents.items.size() == 1U);
        BOOST_TEST(mentions(problemsOf(contents), "library patch 1 \"Très long name\""), value);
    }
}

BOOST_AUTO_TEST_CASE(amp_settings_are_counted) {
    const Contents contents = readAny(libraryAfter("CREATE TABLE amps (id); INSERT INTO amps VALUES (1), (2), (3)"));
    BOOST_TEST(mentions(contents.warnings.at(0), "amp settings (3)"));
}

BOOST_AUTO_TEST_CASE(other_databases_and_damaged_ones_are_told_apart) {
    BOOST_TEST(mentions(readAny(libraryAfter("DROP TABLE patches")).holds, "not a GNXEdit library"));
    const Bytes view = libraryAfter("ALTER TABLE patches RENAME TO p; CREATE VIEW patches AS SELECT * FROM p");
    BOOST_TEST(mentions(readAny(view).holds, "not a GNXEdit library"));
    Bytes cut = libraryAfter("");
    cut.resize(5000);
    BOOST_TEST(mentions(problemsOf(readAny(cut)), "cannot be read"));
}

BOOST_AUTO_TEST_SUITE_END()
