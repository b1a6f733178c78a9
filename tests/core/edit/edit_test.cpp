#include "core/devices/registry.h"
#include "tests/support/checks.h"
#include "tests/support/edits.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(edit_values)

BOOST_AUTO_TEST_CASE(sets_one_value_and_the_name_on_every_device) {
    for (const std::string& device : patchDevices()) {
        const Patch patch = samplePatch(device, "Old", {gainKey(device) + "=4"}, 2).patch;
        const Edited result = edited(patch, {gainKey(device) + "=6", "Name=New  "});
        BOOST_TEST((result.patch == samplePatch(device, "New", {gainKey(device) + "=6"}, 2).patch), device);
    }
}

BOOST_AUTO_TEST_CASE(takes_labels_in_any_case_and_other_units) {
    const Patch patch = withValues(samplePatch("vtx", "A").patch,
                                   {"pedal2.time=0.38 s", "AMP.Model=brit 800", "pedal2.type=tape echo"});
    BOOST_TEST(shownValue(patch, "amp.model") == "BRIT 800");
    BOOST_TEST(shownValue(patch, "pedal2.time") == "380 ms");
}

BOOST_AUTO_TEST_CASE(refuses_with_what_is_allowed) {
    const Patch patch = samplePatch("vtx", "A").patch;
    BOOST_TEST(refusalOf(patch, {"amp.gain=11"}) == "amp.gain: 11 is out of range; it takes 0.0 to 10.0");
    BOOST_TEST(says(refusalOf(patch, {"amp.gain=#101"}), "it takes 0.0 to 10.0"));
    BOOST_TEST(says(refusalOf(patch, {"amp.model=BRIT 801"}), "did you mean BRIT 800?"));
    BOOST_TEST(says(refusalOf(patch, {"amp.gian=5"}), "did you mean amp.gain?"));
    BOOST_TEST(says(refusalOf(patch, {"pedal2.time=300"}), "while pedal2 is FLANGER"));
    BOOST_TEST(says(refusalOf(patch, {"amp.p1=200"}), "set it as amp.gain"));
    BOOST_TEST(says(refusalOf(patch, {"name=Seventeen letters"}), "up to 16 characters"));
    BOOST_TEST(says(refusalOf(patch, {"name=Zoë"}), "plain ASCII"));
    BOOST_CHECK_THROW(edited(patch, {"amp.gain=1", "AMP.gain=2"}), UsageError);
    BOOST_CHECK_THROW(parseAssignment("amp.gain"), UsageError);
    BOOST_CHECK_THROW(parseAssignment("=5"), UsageError);
    BOOST_TEST(parseAssignment("name=a=b").value == "a=b");
}

BOOST_AUTO_TEST_CASE(says_when_a_value_lies_between_steps) {
    const Edited result = edited(samplePatch("vtx", "A").patch, {"amp.gain=7.26"});
    BOOST_TEST(join(result.notices, "|") == "amp.gain: the unit has no step at 7.26, so it is set to 7.3");
    BOOST_TEST(edited(result.patch, {"amp.gain=7.2"}).notices.empty());
}

BOOST_AUTO_TEST_CASE(the_shown_value_again_is_no_change) {
    const Patch patch = editRaw(samplePatch("axefx2", "A").patch, "amp1.drive", 32770).patch;
    BOOST_TEST(parameterOf(patch, "amp1.drive").raw() == 32770);
    BOOST_TEST((withValues(patch, {"amp1.drive=5.00"}) == patch));
    BOOST_TEST(says(errorOf([&] { editRaw(patch, "amp1.drive", 65535); }), "out of range"));
    BOOST_TEST(says(errorOf([&] { editRaw(patch, "name", 1); }), "no parameter"));
}

BOOST_AUTO_TEST_CASE(a_new_type_keeps_the_values_that_it_allows) {
    const Patch phaser =
        samplePatch("vtx", "A", {"pedal2.type=BLK PHASER", "pedal2.on=On", "pedal2.speed=8", "pedal2.depth=9"}).patch;
    const Edited flanger = edited(phaser, {"pedal2.type=FLANGER"});
    BOOST_TEST(shownValue(flanger.patch, "pedal2.depth") == "9.0");
    BOOST_TEST(shownValue(flanger.patch, "pedal2.on") == "On");
    BOOST_TEST(shownValue(flanger.patch, "pedal2.speed") == "0.200 Hz");
    BOOST_TEST(says(flanger.notices, "pedal2 is now FLANGER, with the default for speed"));
    BOOST_TEST(shownValue(withValues(phaser, {"pedal2.type=TREMOLO"}), "pedal2.speed") == "8.000 Hz");
}

BOOST_AUTO_TEST_CASE(a_model_that_shares_its_knobs_changes_alone) {
    for (const std::string_view device : {"axefx", "axefx2"}) {
        const Patch patch = withValues(samplePatch(device, "A", {"amp1.bass=2"}).patch, {"amp1.model=BRIT 800"});
        BOOST_TEST((patch == samplePatch(device, "A", {"amp1.bass=2", "amp1.model=BRIT 800"}).patch));
    }
}

BOOST_AUTO_TEST_CASE(every_type_of_every_block_gets_legal_values) {
    int changes = 0;
    for (const std::string_view device : {"g9", "gnx1", "vtx"}) {
        Patch patch = samplePatch(device, "A").patch;
        for (const Block& block : samplePatch(device, "A").patch.blocks) {
            for (int type = static_cast<int>(block.spec->layout->forms.size()) - 1; type >= 0; --type, ++changes) {
                patch = editRaw(patch, block.keyOf(*block.selector()), type).patch;
                const Block& now = *patch.block(block.id());
                for (const ParameterSpec* spec : now.parameters()) {
                    BOOST_TEST(spec->rule.allows(now.get(*spec)), now.keyOf(*spec) << " of type " << type);
                }
                // The next type starts from the highest values of this one.
                for (const ParameterSpec& spec : now.form().parameters) {
                    if (&spec != now.selector() && spec.rule.isKnown()) {
                        patch.block(block.id())->set(spec, spec.rule.rawRange().second);
                    }
                }
            }
        }
    }
    BOOST_TEST(changes > 200);
}

BOOST_AUTO_TEST_CASE(says_where_a_pedal_link_goes_stale) {
    const Patch gnx1 = samplePatch("gnx1", "A", {"pedal.target1=mod.p3", "lfo1.target=mod.p7"}).patch;
    const Strings notices = edited(gnx1, {"mod.type=Triggered phaser"}).notices;
    BOOST_TEST(says(notices, "pedal.target1 moved mod.depth and now moves mod.sensitivity"));
    BOOST_TEST(says(notices, "lfo1.target aims at mod.mix, which is gone"));
    BOOST_TEST(!mentions(join(edited(gnx1, {"mod.type=Flanger"}).notices, "|"), "target"));

    const Patch g9 = samplePatch("g9", "A", {"wah.type=Booster", "pedal1.target2=Wah Booster:Gain"}).patch;
    BOOST_TEST(says(edited(g9, {"wah.type=Phaser"}).notices, "pedal1.target2 aims at Wah Booster:Gain"));
    BOOST_TEST(!mentions(join(edited(g9, {"wah.type=Phaser", "pedal1.target2=Volume"}).notices, "|"), "target"));
}

BOOST_AUTO_TEST_CASE(says_that_a_gnx1_model_lacks_its_data) {
    BOOST_TEST(says(edited(samplePatch("gnx1", "A").patch, {"amp_green.model=TWEED"}).notices, "model data of DIRECT"));
}

BOOST_AUTO_TEST_SUITE_END()
