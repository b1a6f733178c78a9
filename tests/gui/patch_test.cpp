#include <wx/control.h>

#include "tests/gui/journey.h"
#include "tests/support/checks.h"
#include "ui/actions/banks.h"
#include "ui/actions/editing.h"
#include "ui/gui/panes.h"
#include "ui/gui/patch/routing_view.h"
#include "ui/gui/text.h"

using namespace patchkeep;
using namespace patchkeep::test;

struct PatchJourney : Journey {
    PatchId idOf(std::string_view name) { return patchesNamed(catalog, name).at(0); }

    void select(PatchId id) {
        act([&] { frame().workspace().selectPatch(id); });
        await("the patch", [&, label = patchRow(catalog, id).label] {
            return find("Patch title") != nullptr &&
                   fromWx(dynamic_cast<wxControl&>(*find("Patch title")).GetLabelText()) == label;
        });
        settle();
    }

    // "2: 7.2"
    void expectRevision(PatchId id, const std::string& key, const std::string& wanted) {
        expect(
            [&] {
                return fmt::format("{}: {}", patchRow(catalog, id).revision,
                                   shownValue(loadItem(catalog, {id}).patch, key));
            },
            wanted);
    }

    static void enter(std::string_view field, std::string_view text) {
        click(field);
        press("ctrl+a");
        type(text);
        press("Return");
    }

    static void clickBlock(const std::string& id) {
        centreOf("Signal chain");
        click(look([&] {
            const auto& view = dynamic_cast<RoutingView&>(*find("Signal chain"));
            const wxRect box = std::ranges::find(view.boxes(), id, &RoutingBox::block)->bounds;
            return view.ClientToScreen(box.GetPosition() + box.GetSize() / 2);
        }));
    }

    // A tab is no window, so it is reached from the page's corner.
    static void openPage(int index) {
        centreOf("Patch pages");
        click(look([] { return find("Patch pages")->GetScreenPosition(); }) + wxPoint(40 + 88 * index, 18));
    }
};

BOOST_FIXTURE_TEST_SUITE(patch_pane, PatchJourney)

BOOST_AUTO_TEST_CASE(edit_compare_restore_undo) {
    add(samplePatch("vtx", "R&B <Lead>", {"amp.gain=5", "amp.treble=5"}));
    const PatchId id = idOf("R&B <Lead>");
    openWindow();
    select(id);
    enter("amp.gain value", "99");
    await("the refusal", [] { return find("Edit notice") != nullptr; });
    screenshot("edit-refused");
    enter("amp.gain value", "7");
    press("shift+Tab Right Right");
    enter("amp.treble value", "3");
    screenshot("edit-pending");
    BOOST_TEST(patchRow(catalog, id).revision == 1);
    click("Save");
    expectRevision(id, "amp.gain", "2: 7.2");

    click("History...");
    awaitDialog("History of .*");
    expect([] { return join(rowsOf("Differences", 5), " "); }, "Amp|Gain|5.0|≠|7.2 Amp|Treble|5.0|≠|3.0");
    screenshot("history");
    click(rowOf("Revisions", 1));
    click("Restore This Revision");
    expectRevision(id, "amp.gain", "3: 5.0");
    click("Close");
    awaitMainWindow();
    press("ctrl+z");
    expectRevision(id, "amp.gain", "2: 7.2");
    press("ctrl+z");
    expectRevision(id, "amp.gain", "1: 5.0");
}

BOOST_AUTO_TEST_CASE(edits_are_kept_when_the_selection_moves_and_when_the_window_closes) {
    add(samplePatch("axefx2", "Grid"));
    add(samplePatch("vtx", "Other", {"amp.gain=5"}));
    openWindow();
    select(idOf("Grid"));
    clickBlock("cab1");
    press("Right space");
    centreOf("Save");
    select(idOf("Other"));
    expectRevision(idOf("Grid"), "delay1.bypass", "2: ON");

    enter("amp.gain value", "1");
    click("Discard");
    enter("amp.bass value", "2");
    centreOf("Save");
    close();
    expectRevision(idOf("Other"), "amp.gain", "2: 5.0");
    expectRevision(idOf("Other"), "amp.bass", "2: 2.0");
}

BOOST_AUTO_TEST_CASE(details_make_no_revision) {
    add(samplePatch("g9", "Lead"));
    add(samplePatch("g9", "Twin"));
    const PatchId id = idOf("Lead");
    openWindow();
    select(id);
    openPage(1);
    enter("Tags", "live/set 1, loud");
    expectFound("tag:live tag:loud", "Lead");
    click("Notes");
    type("neck pickup");
    click("Author");
    expectFound("pickup", "Lead");
    screenshot("details");
    BOOST_TEST(patchRow(catalog, id).revision == 1);
    openPage(2);
    expect([] { return join(rowsOf("Similar patches"), ","); }, "Twin");
    screenshot("similar");
}

BOOST_AUTO_TEST_CASE(a_merge_takes_the_chosen_side) {
    const Strings start{"amp.gain=5", "amp.bass=5", "amp.treble=5"};
    add(samplePatch("vtx", "Mine", start));
    add(samplePatch("vtx", "Yours", start));
    const PatchId mine = idOf("Mine");
    const PatchId yours = idOf("Yours");
    applyEdits(catalog, mine, {{"amp.gain", "1"}, {"amp.bass", "2"}});
    applyEdits(catalog, yours, {{"amp.gain", "9"}, {"amp.treble", "8"}});
    openWindow();
    act([&] { frame().CallAfter([&] { comparePatches(&frame(), frame().workspace(), {mine}, {yours}); }); });
    awaitDialog("Compare Patches");
    BOOST_TEST(rowsOf("Differences").size() == 4U);
    click("Show what is the same too");
    screenshot("compare");
    click("Merge Right into Left...");
    awaitDialog("Merge Patches");
    BOOST_TEST(join(rowsOf("Conflicts", 5), " ") == "Amp Gain|5.0|1.0|9.0|?");
    click("Take Right");
    screenshot("merge");
    click("Merge");
    expectRevision(mine, "amp.gain", "3: 9.0");
    expectRevision(mine, "amp.bass", "3: 2.0");
    expectRevision(mine, "amp.treble", "3: 8.0");
    expectRevision(yours, "amp.bass", "2: 5.0");
    BOOST_TEST(patchRow(catalog, mine).name == "Mine");
}

BOOST_AUTO_TEST_CASE(banks_are_compared_slot_by_slot) {
    add(samplePatch("vtx", "Lead", {"amp.gain=7"}));
    add(samplePatch("vtx", "Clean", {"amp.gain=2"}));
    for (const char* name : {"Friday", "Saturday"}) {
        createBank(catalog, name, parseDeviceChoice("vtx"));
    }
    setBankSlot(catalog, "Friday", "A1", {{idOf("Lead")}});
    setBankSlot(catalog, "Saturday", "A2", {{idOf("Lead")}, {idOf("Clean")}});
    openWindow();
    act([&] { frame().CallAfter([&] { compareBanks(&frame(), frame().workspace(), std::nullopt); }); });
    awaitDialog("Compare Banks");
    expect([] { return join(rowsOf("Slots", 4), " "); }, "A1|Lead|Lead|Moved to A2 A3||Clean|Only on the right");
    screenshot("compare-banks");
}

BOOST_AUTO_TEST_SUITE_END()

BOOST_FIXTURE_TEST_SUITE(corpus_patch_pane, PatchJourney)

BOOST_AUTO_TEST_CASE(each_kind_of_item_shows_and_looking_changes_nothing) {
    importPaths(catalog, {corpusPath("vtx/vt20x_user_bank.syx"), corpusPath("g9/unit"), corpusPath("gnx1/wire"),
                          corpusPath("axefx/ultra_bank_a.syx"), corpusPath("axefx2/presets"), corpusPath("axefx2/ir"),
                          corpusPath("other/ZoomMS-CDR.syx")});
    openWindow();
    for (const auto& [what, query, control] : {std::array{"vtx", "device:vtx kind:patch", "amp.gain"},
                                               {"g9", "device:g9 kind:patch", "amp_a.gain"},
                                               {"gnx1", "device:gnx1 kind:patch", "Signal chain"},
                                               {"axefx", "device:axefx has:amp1 has:delay", "amp1.model"},
                                               {"axefx2", "device:axefx2 has:amp1 has:delay2", "amp1.model"},
                                               {"ir", "kind:ir", "Impulse response"},
                                               {"raw", "kind:raw", "Hex"}}) {
        const PatchId id = search(catalog, query).at(0);
        select(id);
        centreOf(control);
        screenshot(std::string("pane-") + what);
        BOOST_TEST(look([] { return find("Save") == nullptr; }));
    }
}

BOOST_AUTO_TEST_SUITE_END()
