#include <boost/test/unit_test.hpp>

#include "core/sync/placement.h"
#include "tests/sync/rig.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(engine)

namespace {

void onEach(const Strings& names, const std::function<void(Rig&)>& check) {
    for (const std::string& name : names) {
        BOOST_TEST_CONTEXT(name) {
            Rig rig(name);
            rig.play();
            check(rig);
            rig.disconnect();
            BOOST_TEST(join(rig.simulator->violations(), "; ") == "");
        }
    }
}

// What the player should find again after a job.
struct KeepsPlaying {
    const Rig& rig;
    Item buffer = rig.holds(std::nullopt);
    std::optional<Slot> selected = rig.simulator->selected();

    void check() const {
        BOOST_TEST(isSameStored(rig.holds(std::nullopt).patch, buffer.patch));
        BOOST_CHECK(rig.simulator->selected() == selected);
        BOOST_TEST(rig.keeper.held.empty());
    }
};

}  // namespace

BOOST_AUTO_TEST_CASE(every_variant_is_found_without_being_named) {
    onEach(sim::simulatorNames(), [](Rig& rig) {
        const DeviceChoice choice = parseDeviceChoice(rig.device);
        const Unit unit(rig.port, {});
        BOOST_TEST(unit.identity().device == choice.device);
        BOOST_TEST(unit.identity().variant == variantNamed(*choice.device, choice.variant));
    });
}

BOOST_AUTO_TEST_CASE(a_pull_reads_each_slot_and_keeps_unsaved_edits) {
    onEach(sim::simulatorNames(), [](Rig& rig) {
        const KeepsPlaying playing{rig};
        const std::vector<Slot> all = rig.unit().slots().all(Area::User);
        const PullReport report = pull(rig.unit(), rig.keeper, {{all.front(), all[1], all.back()}});
        BOOST_REQUIRE(report.isComplete());
        BOOST_REQUIRE(report.items.size() == 3U);
        BOOST_CHECK(report.items.back().patch.slot == all.back());
        for (const Item& item : report.items) {
            BOOST_TEST(isSameStored(item.patch, rig.holds(item.patch.slot).patch));
        }
        BOOST_TEST(rig.simulator->writes().empty());
        playing.check();
    });
}

BOOST_AUTO_TEST_CASE(a_push_backs_up_first_changes_only_its_slots_and_is_undone_by_the_backup) {
    onEach(sim::simulatorNames(), [](Rig& rig) {
        const KeepsPlaying playing{rig};
        const auto before = rig.userSlots();
        const int count = static_cast<int>(before.size());
        std::vector<Placement> placements;
        for (const int index : {0, 127, 128, 255, 256, 300, count - 1}) {
            if (index < count) {
                // The patch's own header names another slot, which must not count.
                placements.push_back(
                    {userSlot(index), moveItem(rig.patch("N" + std::to_string(index), 4), userSlot(2))});
            }
        }
        rig.keeper.onBackUp = [&] { BOOST_TEST(rig.simulator->writes().empty()); };
        const PushReport report = rig.push(placements);
        BOOST_TEST(report.isComplete());
        BOOST_TEST(report.count(SlotOutcome::Stored) == placements.size());
        auto after = rig.userSlots();
        for (const auto& [slot, item] : placements) {
            BOOST_TEST(rig.simulator->name(slot) == item.patch.name);
            after[slot] = before.at(slot);
        }
        BOOST_CHECK(after == before);
        playing.check();

        rig.simulator->clearLog();
        BOOST_TEST(rig.push(placements).count(SlotOutcome::Same) == placements.size());
        BOOST_TEST(rig.simulator->writes().empty());
        BOOST_REQUIRE(rig.keeper.backups.size() == 1U);

        BOOST_TEST(rig.push(placeItems(rig.unit().slots(), rig.keeper.backups.front(), "", true)).isComplete());
        BOOST_CHECK(rig.userSlots() == before);
    });
}

BOOST_AUTO_TEST_CASE(a_new_name_alone_is_a_difference) {
    onEach(patchDevices(), [](Rig& rig) {
        const Item renamed = makeItem(editPatch(rig.holds(userSlot(1)).patch, {{"name", "Other"}}).patch);
        BOOST_TEST(rig.push({{userSlot(1), renamed}}).count(SlotOutcome::Stored) == 1U);
        BOOST_TEST(rig.simulator->name(userSlot(1)) == "Other");
    });
}

BOOST_AUTO_TEST_CASE(a_dry_run_a_refusal_and_a_failed_backup_write_nothing) {
    onEach(patchDevices(), [](Rig& rig) {
        const KeepsPlaying playing{rig};
        const std::vector<Placement> placements{{userSlot(1), rig.patch("New", 4)}};
        const PushReport plan = rig.push(placements, {.dryRun = true});
        BOOST_TEST(describePlanned(plan.entries[0]) ==
                   fmt::format("replace \"{}\" with \"New\"", rig.simulator->name(userSlot(1))));
        BOOST_TEST(rig.push(placements, {.confirm = [](const PushReport&) { return false; }}).declined);
        rig.keeper.onBackUp = [] { fail("the disk is full"); };
        const PushReport report = rig.push(placements);
        BOOST_TEST(report.ending.stopped == "the disk is full");
        BOOST_TEST(report.count(SlotOutcome::Pending) == 1U);
        BOOST_TEST(rig.simulator->writes().empty());
        playing.check();
    });
}

BOOST_AUTO_TEST_CASE(what_the_player_stores_while_the_plan_waits_is_backed_up) {
    onEach(patchDevices(), [](Rig& rig) {
        const auto ponder = [&](const PushReport&) {
            rig.simulator->load(moveItem(rig.patch("Later", 6), userSlot(1)).dump);
            for (const Duration until = rig.port.now() + 60s; rig.port.now() < until;) {
                rig.port.receive(1s);
            }
            return true;
        };
        BOOST_TEST(rig.push({{userSlot(1), rig.patch("New", 4)}}, {.confirm = ponder}).isComplete());
        BOOST_TEST(rig.keeper.backups.at(0).at(0).patch.name == "Later");
    });
}

BOOST_AUTO_TEST_CASE(a_write_that_does_not_stick_is_retried_and_never_called_done) {
    onEach(patchDevices(), [](Rig& rig) {
        rig.simulator->setFaults({.forgetWrite = 1});
        const PushReport report = rig.push({{userSlot(0), rig.patch("New", 4)}});
        BOOST_TEST(!report.isComplete());
        BOOST_TEST(mentions(describeOutcome(report.entries[0]), "failed: the slot still holds"));
        rig.simulator->setFaults({.forgetWrite = 1, .limit = 1});
        BOOST_TEST(rig.push({{userSlot(0), rig.patch("New", 4)}}).count(SlotOutcome::Stored) == 1U);
    });
}

BOOST_AUTO_TEST_CASE(a_request_to_stop_ends_between_slots_and_a_second_run_finishes) {
    onEach({"axefx", "axefx2", "gnx1", "vtx"}, [](Rig& rig) {
        const KeepsPlaying playing{rig};
        bool stops = true;
        rig.watcher.progress.isCancelled = [&] { return stops && !rig.simulator->writes().empty(); };
        const std::vector<Placement> placements{{userSlot(1), rig.patch("One", 4)}, {userSlot(2), rig.patch("Two", 6)}};
        const PushReport report = rig.push(placements);
        BOOST_TEST(report.ending.cancelled);
        BOOST_CHECK(report.entries[0].outcome == SlotOutcome::Stored);
        BOOST_CHECK(report.entries[1].outcome == SlotOutcome::Pending);
        playing.check();
        stops = false;
        const PushReport again = rig.push(placements);
        BOOST_CHECK(again.entries[0].outcome == SlotOutcome::Same);
        BOOST_CHECK(again.entries[1].outcome == SlotOutcome::Stored);
    });
}

BOOST_AUTO_TEST_CASE(a_silent_unit_ends_a_pull_within_seconds) {
    onEach(patchDevices(), [](Rig& rig) {
        const std::vector<Slot> all = rig.unit().slots().all(Area::User);
        rig.simulator->setFaults({.silentAfter = 300});
        const PullReport report = pull(rig.unit(), rig.keeper, {all});
        BOOST_TEST(mentions(report.ending.stopped, "has stopped answering"));
        BOOST_TEST(report.items.size() + report.unread.size() == all.size());
        BOOST_CHECK(rig.port.now() < 15s);
    });
}

BOOST_AUTO_TEST_CASE(values_out_of_range_need_their_own_go_ahead) {
    Rig rig("vtx");
    Patch odd = rig.patch("Odd", 4).patch;
    odd.block("amp")->set(*odd.block("amp")->find("gain"), 120);
    const auto refuse = [](const Question& question) { return !mentions(question.text, "out of range"); };
    const PushReport report =
        rig.push({{userSlot(0), makeItem(odd)}, {userSlot(1), rig.patch("Fine", 4)}}, {.allow = refuse});
    BOOST_CHECK(report.entries[0].outcome == SlotOutcome::Skipped);
    BOOST_CHECK(rig.simulator->writes() == std::vector{userSlot(1)});
    BOOST_TEST(mentions(errorOf([&] { audition(rig.unit(), makeItem(odd), refuse); }), "amp.gain"));
}

BOOST_AUTO_TEST_CASE(an_audition_changes_only_the_edit_buffer) {
    onEach(sim::simulatorNames(), [](Rig& rig) {
        const Item item = moveItem(rig.patch("Try", 4), userSlot(3));
        BOOST_CHECK(audition(rig.unit(), item) == (rig.device == "g9" ? SlotOutcome::Sent : SlotOutcome::Stored));
        rig.disconnect();
        BOOST_TEST(isSameStored(rig.holds(std::nullopt).patch, item.patch));
        BOOST_TEST(rig.simulator->writes().empty());
        BOOST_CHECK(rig.simulator->selected() == userSlot(5));
    });
}

BOOST_AUTO_TEST_CASE(select_reaches_the_last_slot) {
    onEach(sim::simulatorNames(), [](Rig& rig) {
        const Slot last = rig.unit().slots().all(Area::User).back();
        selectSlot(rig.unit(), last);
        rig.disconnect();
        BOOST_CHECK(rig.simulator->selected() == last);
    });
}

BOOST_AUTO_TEST_CASE(set_changes_one_value_of_the_playing_sound) {
    onEach(sim::simulatorNames(), [](Rig& rig) {
        const Patch before = rig.holds(std::nullopt).patch;
        const std::vector<Assignment> change{{gainKey(before.device->id()), "3"}};
        LiveEditor(rig.unit()).set(change);
        rig.disconnect();
        BOOST_TEST(isSameStored(rig.holds(std::nullopt).patch, editPatch(before, change).patch));
        BOOST_TEST(rig.simulator->writes().empty());
    });
}

BOOST_AUTO_TEST_CASE(what_the_unit_cannot_take_is_refused_before_anything_is_sent) {
    Rig rig("vtx");
    rig.unit();
    rig.simulator->clearLog();
    const auto refusal = [&](Slot slot, const Item& item) { return errorOf([&] { rig.push({{slot, item}}); }); };
    BOOST_TEST(mentions(refusal(userSlot(0), samplePatch("g9", "Zoom")), "it is for the Zoom G9.2tt"));
    BOOST_TEST(mentions(refusal({Area::Factory, 0}, rig.patch("New", 4)), "F1 cannot be written"));
    BOOST_TEST(mentions(refusal(userSlot(0), onlyItem(hexBytes("F0 41 01 F7"))), "never forwarded"));
    BOOST_TEST(rig.simulator->log().empty());
}

BOOST_AUTO_TEST_CASE(only_the_user_or_a_bank_chooses_a_slot) {
    const Item first = samplePatch("vtx", "First", {}, 2);
    const Item second = samplePatch("vtx", "Second", {}, 0);
    const Slots slots(first.patch);
    BOOST_TEST(!formsBank({first}));
    BOOST_TEST(!formsBank({first, first}));
    BOOST_TEST(formsBank({first, second}));
    BOOST_TEST(mentions(errorOf([&] { placeItems(slots, {first}, "", false); }), "its own header says A3"));
    BOOST_CHECK(placeItems(slots, {first, second}, "", true)[1].slot == userSlot(0));
    BOOST_CHECK(placeItems(slots, {first, second}, "A4", true)[1].slot == userSlot(4));
    BOOST_CHECK(placeItems(slots, {first, second}, "B4,A2", false)[1].slot == userSlot(1));
    BOOST_TEST(mentions(errorOf([&] { placeItems(slots, {first, second}, "B4", false); }), "room for 1"));
    BOOST_CHECK_THROW(placeItems(slots, {first}, "A1..A2", false), UsageError);
}

BOOST_AUTO_TEST_SUITE_END()
