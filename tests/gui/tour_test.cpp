// Opens each view on the whole corpus. With PATCHKEEP_SCREENSHOTS it leaves a picture of each.

#include "storage/tags.h"
#include "tests/gui/journey.h"
#include "ui/actions/banks.h"
#include "ui/actions/editing.h"
#include "ui/gui/panes.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_FIXTURE_TEST_SUITE(corpus_tour, Journey)

BOOST_AUTO_TEST_CASE(each_kind_of_item_shows_and_looking_changes_nothing) {
    openWindow();
    act([&] { frame().importFiles({corpusPath("")}); });
    awaitDialog("Import Report");
    screenshot("tour-report");
    press("Escape");
    awaitMainWindow();
    for (const auto& [what, query, control] : {std::array{"vtx", "device:vtx kind:patch", "amp.gain"},
                                               {"g9", "device:g9 kind:patch", "amp_a.gain"},
                                               {"gnx1", "device:gnx1 kind:patch", "Signal chain"},
                                               {"axefx", "device:axefx has:amp2", "amp2.model"},
                                               {"axefx2", "device:axefx2 has:amp1 has:delay2", "amp1.model"},
                                               {"system", "kind:system", "Patch pages"},
                                               {"ir", "kind:ir", "Impulse response"},
                                               {"raw", "kind:raw", "Hex"}}) {
        select(search(catalog, query).at(0));
        centreOf(control);
        screenshot(std::string("tour-") + what);
        BOOST_TEST(look([] { return find("Save") == nullptr; }));
    }
    BOOST_TEST(found("is:edited") == "");
}

BOOST_AUTO_TEST_CASE(real_patches_are_compared_merged_and_put_in_banks) {
    importPaths(catalog, {corpusPath("axefx")}, {.tags = {"factory/ultra"}});
    const PatchIds leads = search(catalog, "has:amp1 has:delay1 has:reverb1");
    applyEdits(catalog, leads[0], {{"amp1.drive", "7.5"}, {"delay1.mix", "40"}, {"rating", "4"}});
    applyEdits(catalog, leads[0], {{"amp1.model", "PLEXI 2"}});
    openWindow();
    select(leads[0]);
    openPage(1);
    centreOf("Facts");
    screenshot("tour-details");
    openPage(2);
    rowOf("Similar patches", 5);
    screenshot("tour-similar");

    const auto visit = [&](std::string_view title, std::string_view list, const std::function<void()>& open) {
        act([&] { frame().CallAfter(open); });
        awaitDialog(title);
        expect([&] { return rowsOf(list).empty() ? "no rows" : "rows"; }, "rows");
        screenshot(fmt::format("tour-{}-{}", title.substr(0, 5), list));
        press("Escape");
        awaitMainWindow();
    };
    Workspace& workspace = frame().workspace();
    visit("History of .*", "Differences", [&] { showHistory(&frame(), workspace, leads[0]); });
    visit("Compare Patches", "Differences", [&] { comparePatches(&frame(), workspace, {leads[0]}, {leads[1]}); });
    visit("Merge Patches", "Conflicts", [&] { mergeIntoPatch(&frame(), workspace, leads[0], leads[1]); });
    visit("Compare Banks", "Slots", [&] { compareBanks(&frame(), workspace, std::nullopt); });

    openPage(0);
    Strings notices;
    copyBank(catalog, "ultra_bank_a", "Gig", notices);
    for (const std::string bank : {"ultra_bank_a", "Gig"}) {
        act([&] { workspace.showBank(bank); });
        click(rowOf("Slots", 3));
        awaitText("Patch title",
                  patchRow(catalog, bankEntries(catalog, bankNamed(catalog, bank)).at(3).patch.value()).label);
        screenshot("tour-bank-" + bank);
    }
    BOOST_TEST(patchRow(catalog, leads[0]).revision == 3);
}

BOOST_AUTO_TEST_SUITE_END()
