#include <thread>

#include <wx/statusbr.h>

#include "tests/gui/journey.h"
#include "tests/simulators/simulator.h"
#include "tests/support/checks.h"
#include "tests/support/jack.h"
#include "ui/actions/banks.h"
#include "ui/gui/text.h"

using namespace patchkeep;
using namespace patchkeep::test;

// A simulated VOX on a JACK server of the test's own.
struct UnitJourney : Journey {
    void switchOn() {
        unit.emplace(Strings{pathText(programPath("patchkeep-sim")), "vtx", "--port", "stand-in", "--fast", "--save",
                             pathText(folder / "unit.syx")});
        unit->awaitOutput("is on the port");
    }

    // Returns what it held.
    std::unique_ptr<sim::Simulator> switchOff() {
        unit->stop();
        BOOST_TEST(!mentions(unit->output(), "broke a rule"));
        auto held = sim::makeSimulator("vtx");
        held->load(readFile(folder / "unit.syx"));
        return held;
    }

    static void awaitText(std::string_view name, std::string_view part) {
        await(part, [&] { return find(name) != nullptr && mentions(fromWx(find(name)->GetLabel()), part); });
    }

    static void detectUnit() {
        awaitDialog("Choose Unit");
        click("Detect");
        awaitText("Status", "1 unit answered");
        screenshot("choose-unit");
        click("OK");
    }

    void storeBank() {
        add(samplePatch("vtx", "Lead", {"amp.gain=7.2"}));
        add(samplePatch("vtx", "Clean", {"amp.gain=2"}));
        createBank(catalog, "Gig", parseDeviceChoice("vtx"));
        setBankSlot(catalog, "Gig", "A2",
                    {{patchesNamed(catalog, "Lead").at(0)}, {patchesNamed(catalog, "Clean").at(0)}});
        switchOn();
        openWindow();
        act([&] { frame().workspace().showBank("Gig"); });
        press("alt+u s");
        detectUnit();
        awaitDialog("Store on Unit");
        awaitText("Headline", "Overwrite 2 slots");
        screenshot("store-plan");
    }

    JackServer server;
    std::optional<Background> unit;
    std::unique_ptr<sim::Simulator> untouched = sim::makeSimulator("vtx");
};

BOOST_FIXTURE_TEST_SUITE(units, UnitJourney)

BOOST_AUTO_TEST_CASE(a_bank_is_stored_after_its_plan) {
    storeBank();
    click("Store");
    awaitText("Headline", "2 slots stored and verified");
    screenshot("store-done");
    const auto held = switchOff();
    BOOST_TEST(held->name(Slot{Area::User, 0}) == untouched->name(Slot{Area::User, 0}));
    BOOST_TEST(held->name(Slot{Area::User, 1}) == "Lead");
    BOOST_TEST(held->name(Slot{Area::User, 2}) == "Clean");
}

BOOST_AUTO_TEST_CASE(a_store_is_undone) {
    storeBank();
    click("Store");
    click("Undo Store...");
    click("Put Back");
    awaitText("Headline", "Undone: 2 slots stored and verified");
    BOOST_TEST((switchOff()->state() == untouched->state()));
}

BOOST_AUTO_TEST_CASE(a_plan_that_is_cancelled_writes_nothing) {
    storeBank();
    press("Escape");
    awaitMainWindow();
    BOOST_TEST((switchOff()->state() == untouched->state()));
}

BOOST_AUTO_TEST_CASE(back_up_store_one_patch_try_and_edit_live) {
    add(samplePatch("vtx", "Lead", {"amp.gain=7.2"}));
    switchOn();
    openWindow();
    press("ctrl+k");
    detectUnit();
    awaitDialog("Back Up Unit");
    centreOf("Back Up");
    screenshot("back-up");
    click("Back Up");
    awaitText("Headline", "Backed up 8 items");
    screenshot("back-up-done");
    click("Close");
    awaitMainWindow();
    BOOST_TEST(patchCount(catalog) == 9U);

    // The ports are remembered from here on.
    const PatchId lead = patchesNamed(catalog, "Lead").at(0);
    act([&] { frame().workspace().selectPatch(lead); });
    awaitText("Patch title", "Lead");
    click("Store...");
    awaitDialog("Store on Unit");
    click(rowOf("Slots", 4));
    screenshot("store-slot");
    click("Show Plan");
    click("Store");
    awaitText("Headline", "1 slot stored and verified");
    click("Close");
    awaitMainWindow();

    const auto awaitStatus = [&](std::string_view part) {
        await(part, [&] { return mentions(fromWx(frame().GetStatusBar()->GetStatusText()), part); });
    };
    click("Try on Unit");
    awaitStatus("Nothing is stored");
    awaitMainWindow();
    click("amp.gain value");
    press("ctrl+a 3 Return");
    click("Live");
    awaitStatus("; nothing is stored");
    const auto held = switchOff();
    BOOST_TEST(shownValue(onlyItem(held->dump(std::nullopt)).patch, "amp.gain") == "3.0");
    BOOST_TEST(shownValue(onlyItem(held->dump(Slot{Area::User, 4})).patch, "amp.gain") == "7.2");
}

BOOST_AUTO_TEST_CASE(the_monitor_says_what_the_unit_sends) {
    switchOn();
    openWindow();
    press("ctrl+shift+m");
    detectUnit();
    awaitText("Status", "Listening");
    // The monitor opens its port in the background, and a JACK server can hang when two programs connect at once.
    std::this_thread::sleep_for(std::chrono::seconds(3));
    expect(
        [] {
            Background({pathText(programPath("patchkeep")), "detect", "--port", "stand-in", "--device", "vtx"}).wait();
            return mentions(join(rowsOf("Messages", 3), " "), "F0 7E") ? "an identity reply" : "";
        },
        "an identity reply");
    screenshot("monitor");
}

BOOST_AUTO_TEST_CASE(without_a_midi_system_the_dialog_says_why) {
    server.stop();
    openWindow();
    press("ctrl+k");
    awaitDialog("Choose Unit");
    awaitText("Status", "JACK");
    screenshot("no-midi");
    BOOST_TEST(look([] { return !find("OK")->IsEnabled(); }));
}

BOOST_AUTO_TEST_SUITE_END()
