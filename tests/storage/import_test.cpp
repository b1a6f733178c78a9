#include <boost/test/unit_test.hpp>

#include "exporters/json.h"
#include "exporters/syx.h"
#include "storage/integrity.h"
#include "storage/likeness.h"
#include "storage/tags.h"
#include "storage/trash.h"
#include "tests/storage/library.h"
#include "ui/actions/banks.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_FIXTURE_TEST_SUITE(importing, Library)

BOOST_AUTO_TEST_CASE(the_same_name_and_sound_is_one_patch_that_gains_a_source) {
    BOOST_TEST(import("a.syx", {samplePatch("vtx", "Lead", {}, 0)}).added == 1U);
    const ImportReport again = import("b.syx", {samplePatch("vtx", "Lead", {}, 5)});
    BOOST_TEST(again.added == 0U);
    BOOST_TEST(again.known == 1U);
    BOOST_TEST(import("b.syx", {samplePatch("vtx", "Lead", {}, 5)}).known == 1U);
    const auto sources = sourcesOf(catalog, PatchId{1});
    BOOST_TEST_REQUIRE(sources.size() == 2U);
    BOOST_TEST(sources[1].path == "b.syx");
    BOOST_TEST(sources[1].slot.value().index == 5);
}

BOOST_AUTO_TEST_CASE(another_name_is_another_patch_and_a_duplicate) {
    for (const std::string& device : patchDevices()) {
        const PatchIds pair{add(device, "One"), add(device, "Two")};
        add(device, "Three", {gainKey(device) + "=4"});
        BOOST_TEST((duplicateGroups(catalog).back() == pair));
    }
    BOOST_TEST(duplicateGroups(catalog).size() == patchDevices().size());
}

BOOST_AUTO_TEST_CASE(a_rename_keeps_the_id_the_tags_and_the_bank_places) {
    const PatchId id = add("g9", "Old");
    changeTags(catalog, {id}, {"live"}, {});
    createBank(catalog, "Gig", parseDeviceChoice("g9"));
    setBankSlot(catalog, "Gig", "u0-1", {{id}});
    BOOST_TEST(edit(id, {"name=New"}).revision == 2);
    BOOST_TEST(found("tag:live") == "New");
    BOOST_TEST(slotsOf("Gig") == "u0-1=New");
    BOOST_TEST(import("again.syx", {samplePatch("g9", "Old")}).known == 1U);
    BOOST_TEST(patchCount(catalog) == 1U);
}

BOOST_AUTO_TEST_CASE(a_bank_with_repeats_exports_to_the_same_bytes_without_its_file) {
    Item padded = samplePatch("vtx", "Same", {}, 2);
    padded.patch.keep("padding", bytesOf({0, 50, 1, 0x20}));
    const std::vector<Item> items{samplePatch("vtx", "Same", {}, 1), samplePatch("vtx", "Same", {}, 0),
                                  makeItem(padded.patch), samplePatch("vtx", "Other", {}, 1)};
    BOOST_TEST(import("Set.syx", items).added == 2U);
    std::filesystem::remove(folder / "Set.syx");
    edit(PatchId{1}, {"amp.gain=1"});
    BOOST_TEST(exported("Set") == writeSyx(items));
    moveToTrash(catalog, search(catalog, ""));
    BOOST_TEST(emptyTrash(catalog).deleted == 2U);
    BOOST_TEST(exported("Set") == writeSyx(items));
    BOOST_TEST(checkCatalog(catalog).faults.empty());
    BOOST_TEST(import("Set.syx", items).added == 2U);
    BOOST_TEST(found("bank:Set") == "Same,Other");
}

BOOST_AUTO_TEST_CASE(a_bank_is_named_after_its_file_and_made_once) {
    const std::vector<Item> first{samplePatch("vtx", "A", {}, 0), samplePatch("vtx", "B", {}, 1)};
    BOOST_TEST(join(import("x/Bank A.syx", first).banks, ",") == "Bank A");
    BOOST_TEST(import("x/Bank A.syx", first).banks.empty());
    BOOST_TEST(import("copy/Bank A.syx", first).banks.empty());
    BOOST_TEST(join(import("y/Bank A.syx", {first[1], first[0]}).banks, ",") == "Bank A (2)");
    BOOST_TEST(import("one slot.syx", {first[0], samplePatch("vtx", "C", {}, 0)}).banks.empty());
}

BOOST_AUTO_TEST_CASE(versions_become_revisions_but_never_two_from_one_file_or_blank_names) {
    folder.write("v/1.syx", writeSyx(std::array{samplePatch("vtx", "Lead", {"amp.gain=1"}),
                                                samplePatch("vtx", "", {"amp.gain=1"})}));
    folder.write("v/2.syx", writeSyx(std::array{samplePatch("vtx", "Lead", {"amp.gain=2"}),
                                                samplePatch("vtx", "Lead", {"amp.gain=3"}),
                                                samplePatch("vtx", "", {"amp.gain=2"})}));
    folder.write("v/3.syx", samplePatch("g9", "Lead").dump);
    const ImportReport report = importPaths(catalog, {folder / "v"}, {.asVersions = true});
    BOOST_TEST(report.added == 5U);
    BOOST_TEST(report.revised == 1U);
    BOOST_TEST(shownValue(loadItem(catalog, {PatchId{1}, 1}).patch, "amp.gain") == "1.0");
    BOOST_TEST(found("amp.gain=2 revision=2") == "Lead");
    BOOST_TEST(revisionsOf(catalog, PatchId{1}).front().message == "Imported from v/2.syx");
    BOOST_TEST(importPaths(catalog, {folder / "v"}, {.asVersions = true}).known == 6U);
}

BOOST_AUTO_TEST_CASE(a_known_patch_gains_metadata_and_loses_none) {
    Item item = samplePatch("vtx", "Lead");
    item.metadata = {.title = "First", .notes = "Mine", .rating = 3, .tags = {"a"}};
    importBytes(catalog, "one", asBytes(writeJson({&item, 1})));
    item.metadata = {.title = "Second", .author = "Me", .rating = 5, .tags = {"b"}};
    for (int run = 0; run < 2; ++run) {
        importBytes(catalog, "two", asBytes(writeJson({&item, 1})), {.tags = {"c"}});
    }
    BOOST_TEST((patchRow(catalog, PatchId{1}).metadata ==
                Metadata{"First", "Me", "Mine\nAlso titled: Second", 3, {"a", "b", "c"}}));
}

BOOST_AUTO_TEST_CASE(a_failed_insert_fails_the_import_and_leaves_nothing) {
    catalog.runScript(
        "CREATE TEMP TRIGGER refuse BEFORE INSERT ON source WHEN new.position = 1 BEGIN SELECT raise(FAIL, 'refused'); "
        "END");
    BOOST_CHECK_THROW(import("a.syx", {samplePatch("vtx", "A"), samplePatch("vtx", "B")}), CatalogError);
    BOOST_TEST(patchCount(catalog) == 0U);
}

BOOST_AUTO_TEST_CASE(a_stopped_import_keeps_whole_files_only) {
    constexpr std::size_t inEachFile = 200;
    for (const char* file : {"a", "b", "c"}) {
        std::vector<Item> items;
        items.reserve(inEachFile);
        for (std::size_t index = 0; index < inEachFile; ++index) {
            items.push_back(samplePatch("vtx", fmt::format("{} {}", file, index)));
        }
        folder.write(fmt::format("many/{}.syx", file), writeSyx(items));
    }
    for (const std::size_t stopAfter : {std::size_t{1}, inEachFile}) {
        const std::size_t before = patchCount(catalog);
        std::size_t seen = 0;
        const Progress progress{[&](std::string_view, std::size_t done, std::size_t) { seen = done; },
                                [&] { return seen >= stopAfter; }};
        const ImportReport report = importPaths(catalog, {folder / "many"}, {}, progress);
        BOOST_TEST(report.wasCancelled);
        BOOST_TEST(before + report.added == patchCount(catalog));
        BOOST_TEST(patchCount(catalog) % inEachFile == 0U);
    }
    importPaths(catalog, {folder / "many"});
    BOOST_TEST(patchCount(catalog) == 3 * inEachFile);
}

BOOST_AUTO_TEST_CASE(the_catalogs_own_folder_can_be_imported) {
    add("vtx", "Lead");
    const ImportReport report = importPaths(catalog, {folder.path()});
    BOOST_TEST(report.known == 1U);
    BOOST_TEST(report.reading.problems.empty());
}

BOOST_AUTO_TEST_CASE(the_examples_import_without_a_warning) {
    const ImportReport report = importExamples(catalog);
    BOOST_TEST(report.added == 6U);
    BOOST_TEST(report.reading.problems.empty());
    BOOST_TEST(join(report.reading.warnings, "\n") == "");
}

BOOST_AUTO_TEST_SUITE_END()
