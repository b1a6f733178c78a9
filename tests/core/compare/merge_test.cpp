#include "core/compare/merge.h"

#include "core/devices/draft.h"
#include "core/devices/registry.h"
#include "tests/support/checks.h"
#include "tests/support/edits.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(compare_merge)

Merged mergeEdits(const Patch& base, const Strings& ours, const Strings& theirs, const MergeChoices& choices = {}) {
    return mergePatches(base, withValues(base, ours), withValues(base, theirs), choices);
}

std::string keysOf(const Merged& merged) {
    Strings keys;
    std::ranges::transform(merged.conflicts, std::back_inserter(keys), &Conflict::key);
    return join(keys, " ");
}

std::string distance(const Merged& merged, const Patch& wanted) {
    return merged.patch ? summarise(diffPatches(wanted, *merged.patch)) : "conflicts: " + keysOf(merged);
}

void checkClean(const Patch& base, const Strings& one, const Strings& other) {
    const Patch both = withValues(withValues(base, one), other);
    BOOST_TEST(distance(mergeEdits(base, one, other), both) == "");
    BOOST_TEST(distance(mergeEdits(base, other, one), both) == "");
}

// The two edits are one conflict, and each side that is preferred comes out as it went in.
void checkConflict(const Patch& base, const Strings& ours, const Strings& theirs, const std::string& key) {
    const Merged open = mergeEdits(base, ours, theirs);
    BOOST_TEST(keysOf(open) == key);
    BOOST_TEST(!open.patch.has_value());
    BOOST_TEST(distance(mergeEdits(base, ours, theirs, {Side::Ours}), withValues(base, ours)) == "");
    BOOST_TEST(distance(mergeEdits(base, ours, theirs, {Side::Theirs}), withValues(base, theirs)) == "");
}

BOOST_AUTO_TEST_CASE(combines_a_knob_with_a_name_and_lists_a_knob_turned_twice) {
    for (const std::string& device : patchDevices()) {
        const std::string gain = gainKey(device);
        const Patch base = samplePatch(device, "Base", {gain + "=5"}).patch;
        checkClean(base, {gain + "=6"}, {"name=New"});
        checkClean(base, {gain + "=6"}, {gain + "=6"});
        checkConflict(base, {gain + "=6"}, {gain + "=4"}, gain);
        checkConflict(base, {"name=One"}, {"name=Two"}, "name");
    }
}

BOOST_AUTO_TEST_CASE(each_conflict_has_its_three_values_and_its_own_choice) {
    const Patch base = samplePatch("vtx", "A").patch;
    const Strings ours{"amp.gain=1", "amp.bass=1", "amp.treble=1"};
    const Strings theirs{"amp.gain=9", "amp.bass=9", "reverb.mix=9"};
    const Merged half = mergeEdits(base, ours, theirs, {.byKey = {{"amp.bass", Side::Theirs}}});
    BOOST_TEST(!half.patch.has_value());
    const Conflict& gain = half.conflicts.at(0);
    BOOST_TEST(gain.base.value().text() + gain.ours.value().text() + gain.theirs.value().text() == "5.01.09.0");
    BOOST_TEST(distance(mergeEdits(base, ours, theirs, {Side::Ours, {{"amp.bass", Side::Theirs}}}),
                        withValues(base, {"amp.gain=1", "amp.bass=9", "amp.treble=1", "reverb.mix=9"})) == "");
}

BOOST_AUTO_TEST_CASE(a_type_on_one_side_and_its_knobs_on_the_other_conflict) {
    const Patch vtx = samplePatch("vtx", "A").patch;
    checkConflict(vtx, {"pedal2.type=TAPE ECHO"}, {"pedal2.depth=9"}, "pedal2.type");
    checkConflict(vtx, {"pedal2.type=TAPE ECHO"}, {"pedal2.type=TREMOLO"}, "pedal2.type");
    checkConflict(samplePatch("gnx1", "A").patch, {"mod.depth=9"}, {"mod.type=Detune"}, "mod.type");
    checkConflict(samplePatch("axefx", "A").patch, {"delay1.type=#2"}, {"delay1.time=9"}, "delay1.type");
    checkConflict(samplePatch("g9", "A").patch, {"amp_a.model=Aco.Sim"}, {"amp_a.gain=9"}, "amp_a.model");
    checkClean(vtx, {"pedal2.type=TAPE ECHO"}, {"pedal2.on=On", "amp.gain=1"});
    checkClean(vtx, {"amp.model=BRIT 800"}, {"amp.gain=1"});
    checkClean(vtx, {"pedal2.type=TAPE ECHO"}, {"pedal2.type=TAPE ECHO", "pedal2.on=On"});
}

BOOST_AUTO_TEST_CASE(combines_edits_of_different_parts_of_a_grid) {
    for (const std::string_view device : {"axefx", "axefx2"}) {
        const Patch base = samplePatch(device, "A").patch;
        checkClean(base, {"grid.r2c4=reverb1", "grid.r2c4_from=2"}, {"grid.r2c2=Shunt", "amp1.bass=1"});
        checkClean(base, {"grid.r1c1=Shunt", "grid.r1c2=wah1"}, {"grid.r4c1=Shunt"});
        checkClean(base, {"grid.r1c3=delay1", "grid.r1c3_from=2"}, {"delay1.mix=9"});
        const Merged modifiers = mergeEdits(base, {"modifier1.target=delay1.mix"}, {"modifier1.target=amp1.drive"});
        BOOST_TEST(distance(modifiers,
                            withValues(base, {"modifier1.target=delay1.mix", "modifier2.target=amp1.drive"})) == "");
        BOOST_TEST(says(modifiers.notices, "theirs becomes modifier2"));
    }
}

BOOST_AUTO_TEST_CASE(a_removed_block_conflicts_with_any_change_to_it) {
    for (const std::string_view device : {"axefx", "axefx2"}) {
        const Patch base = withValues(samplePatch(device, "A").patch, {"modifier1.target=delay1.mix"});
        checkConflict(base, {"grid.r2c3=Empty"}, {"delay1.mix=9"}, "delay1");
        checkConflict(base, {"cab1.level=-9"}, {"grid.r2c2=Empty"}, "cab1");
        checkConflict(base, {"grid.r2c3=Shunt"}, {"grid.r1c3=delay1", "grid.r1c3_from=2"}, "delay1");
        checkConflict(base, {"grid.r2c3=Shunt"}, {"modifier2.target=delay1.level"}, "delay1");
        checkConflict(base, {"modifier1=none"}, {"modifier1.source=LFO 1A"}, "modifier1");
        const Strings replaced{"grid.r2c3=reverb1"};
        BOOST_TEST(distance(mergeEdits(base, replaced, {"delay1.mix=9"}, {Side::Theirs}),
                            withValues(base, {"delay1.mix=9"})) == "");
        BOOST_TEST(distance(mergeEdits(base, replaced, {"delay1.mix=9"}, {Side::Ours}), withValues(base, replaced)) ==
                   "");
    }
}

BOOST_AUTO_TEST_CASE(grids_that_would_clash_conflict) {
    const Patch base = samplePatch("axefx2", "A").patch;
    checkConflict(base, {"grid.r2c4=reverb1"}, {"grid.r2c4=chorus1"}, "grid.r2c4");
    checkConflict(base, {"grid.r1c1=reverb1"}, {"grid.r4c4=reverb1"}, "grid");
    checkConflict(base, {"grid.r1c1=delay1"}, {"grid.r4c4=delay1"}, "grid");
    checkConflict(base, {"grid.r2c3=Empty"}, {"grid.r2c4=reverb1", "grid.r2c4_from=2"}, "grid");
}

BOOST_AUTO_TEST_CASE(opaque_parts_merge_whole_and_bring_their_names) {
    const Patch base = samplePatch("gnx1", "A").patch;
    const auto withData = [&](const std::string& part, std::size_t nameAt, Byte mark) {
        Patch patch = base;
        patch.opaque[part][0] = mark;
        patch.opaque["model_names"][nameAt] = mark;
        return patch;
    };
    const Patch merged = mergePatches(base, withData("cab_green", 7, 'G'), withData("cab_red", 21, 'R')).patch.value();
    BOOST_TEST(merged.part("cab_green")[0] == 'G');
    BOOST_TEST(merged.part("cab_red")[0] == 'R');
    BOOST_TEST(join(split(asText(merged.part("model_names")), '\0'), " ") == "DIRECT GIRECT DIRECT RIRECT ");
    BOOST_TEST(keysOf(mergePatches(base, withData("cab_red", 21, 'A'), withData("cab_red", 21, 'B'))) ==
               "opaque.cab_red");
}

BOOST_AUTO_TEST_CASE(an_edit_carries_over_to_the_other_sides_firmware) {
    const auto atTag = [](const std::string& tag) {
        return withValues(buildItem({.device = "axefx2", .versionTag = tag}).patch,
                          {"grid.r1c1=amp1", "grid.r1c2=delay1", "delay1.feedback=20"});
    };
    const Strings edits{"amp1.bass=2", "delay1.feedback=70", "grid.r1c3=reverb1", "reverb1.mix=9"};
    const Patch base = atTag("0204");
    const Patch merged = mergePatches(base, withValues(base, edits), atTag("020D")).patch.value();
    BOOST_TEST(merged.versionTag.value() == 0x020D);
    BOOST_TEST(shownValue(merged, "amp1.bass") == "2.00");
    BOOST_TEST(shownValue(merged, "delay1.feedback") == "70.0 %");
    BOOST_TEST(shownValue(merged, "reverb1.mix") == "9.0 %");
    BOOST_TEST(keysOf(mergePatches(base, atTag("020D"), atTag("0409"))) == "version_tag");
    BOOST_TEST(
        says(errorOf([&] { mergePatches(base, base, samplePatch("g9", "A").patch); }), "no parameters in common"));
}

BOOST_AUTO_TEST_SUITE_END()
