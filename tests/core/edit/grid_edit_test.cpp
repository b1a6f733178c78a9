#include <set>

#include "core/edit/grid_rules.h"
#include "tests/support/checks.h"
#include "tests/support/edits.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(edit_grid)

constexpr std::array<std::string_view, 2> gridDevices{"axefx", "axefx2"};

void checkGridRules(const Patch& patch) {
    const Grid grid = gridOf(patch).value();
    std::set<int> codes;
    for (int cell = 0; cell < std::ssize(grid.cells); ++cell) {
        const GridCell& each = grid.cells[cell];
        BOOST_TEST(cableFault(grid, cell) == "");
        BOOST_TEST((each.isEmpty() || codes.insert(each.code).second));
        BOOST_TEST((each.isEmpty() || each.isShunt() || each.block != nullptr));
    }
    for (const Block& block : patch.blocks) {
        const int code = block.spec->code;
        BOOST_TEST((code < 100 || (code >= 139 && code <= 141) || codes.contains(code)), block.id());
    }
}

BOOST_AUTO_TEST_CASE(a_new_block_gets_its_defaults_and_can_be_set_at_once) {
    for (const std::string_view device : gridDevices) {
        const Patch patch = samplePatch(device, "A").patch;
        const Patch result = withValues(patch, {"reverb1.mix=30", "grid.r2c4_from=2", "grid.r2c4=Reverb 1"});
        checkGridRules(result);
        const Strings same{"grid.r2c4=Reverb 1", "grid.r2c4_from=Row 2", "reverb1.mix=30"};
        BOOST_TEST((result.blocks == samplePatch(device, "A", same).patch.blocks));
        BOOST_TEST(says(edited(patch, {"grid.r1c1=reverb1"}).notices, "no cable feeds Reverb 1 yet"));
    }
}

BOOST_AUTO_TEST_CASE(a_moved_block_keeps_its_values_and_the_signal_its_way) {
    for (const std::string_view device : gridDevices) {
        const Patch patch = samplePatch(device, "A", {"cab1.level=-6"}).patch;
        const Patch moved = withValues(patch, {"grid.r2c4=cab1", "grid.r2c4_from=Row 2"});
        checkGridRules(moved);
        BOOST_TEST((*moved.block("cab1") == *patch.block("cab1")));
        BOOST_TEST(gridOf(moved).value().at(1, 1).isShunt());
        const Patch swapped = withValues(patch, {"grid.r2c2=delay1", "grid.r2c3=cab1"});
        checkGridRules(swapped);
        BOOST_TEST((*swapped.block("cab1") == *patch.block("cab1")));
        BOOST_TEST(shownValue(swapped, "grid.r2c2") == "Delay 1");
    }
}

BOOST_AUTO_TEST_CASE(a_removed_block_takes_its_cables_and_modifiers_along) {
    for (const std::string_view device : gridDevices) {
        const Patch patch =
            withValues(samplePatch(device, "A").patch, {"modifier3.source=EXTERN 1", "modifier3.target=delay1.mix"});
        BOOST_TEST(shownValue(patch, "modifier3.target") == "delay1.mix");
        const Edited removed = edited(patch, {"grid.r2c3=Shunt", "grid.r2c1=Empty"});
        checkGridRules(removed.patch);
        for (const std::string_view id : {"delay1", "delay1_y", "amp1", "modifier3"}) {
            BOOST_TEST(removed.patch.block(id) == nullptr);
        }
        BOOST_TEST(says(removed.notices, "Delay 1 is removed, and with it modifier3"));
        BOOST_TEST(shownValue(removed.patch, "grid.r2c2_from") == "None");
        BOOST_TEST(shownValue(removed.patch, "grid.r2c3_from") == "Row 2");
        BOOST_TEST((withValues(patch, {"modifier3=None"}).blocks == samplePatch(device, "A").patch.blocks));
    }
}

BOOST_AUTO_TEST_CASE(shunt_ids_stay_unique_until_they_run_out) {
    Patch patch = withValues(samplePatch("axefx2", "A").patch, {"grid.r4c12=Shunt"});
    patch = withValues(patch, {"grid.r1c1=Shunt 1", "grid.r1c2=shunt", "grid.r4c12=Shunt"});
    checkGridRules(patch);
    BOOST_TEST(shownValue(patch, "grid.r4c12") == "Shunt 1");
    Strings all;
    for (int cell = 0; cell < 48; ++cell) {
        all.push_back(fmt::format("grid.r{}c{}=Shunt", cell % 4 + 1, cell / 4 + 1));
    }
    BOOST_TEST(says(refusalOf(patch, all), "room for 36 shunts"));
    checkGridRules(withValues(samplePatch("axefx", "A").patch, all));
}

BOOST_AUTO_TEST_CASE(refuses_what_breaks_the_grid_rules) {
    const Patch patch = samplePatch("axefx:standard", "A").patch;
    BOOST_TEST(says(refusalOf(patch, {"grid.r2c2_from=1+2"}), "r1c1 is empty"));
    BOOST_TEST(says(refusalOf(patch, {"grid.r1c2_from=2"}), "r1c2 is empty"));
    BOOST_TEST(says(refusalOf(patch, {"grid.r2c1_from=Row 3"}), "it takes Row 2 or None"));
    BOOST_TEST(says(refusalOf(patch, {"grid.r1c1=amp2", "grid.r1c2=amp2"}), "a block has one place"));
    BOOST_TEST(says(refusalOf(patch, {"grid.r1c1=output"}), "does not go on the grid"));
    BOOST_TEST(says(refusalOf(patch, {"grid.r1c1=synth1"}), "only the Ultra"));
    BOOST_TEST(says(refusalOf(patch, {"grid.p0=106"}), "set it as grid.r1c1"));
    BOOST_TEST(says(refusalOf(patch, {"reverb1.mix=5"}), "Reverb 1 is not on the grid"));
    BOOST_TEST(says(refusalOf(patch, {"modifier1.target=reverb1.mix"}), "Reverb 1 is not on the grid"));
    BOOST_TEST(says(refusalOf(patch, {"modifier1.target=delay1.mix", "modifier2.target=delay1.mix"}), "already"));
    BOOST_TEST(says(refusalOf(patch, {"modifier1=none"}), "has no modifier1"));
    BOOST_TEST(says(edited(patch, {"modifier1.source=LFO 1A"}).notices, "moves nothing yet"));
}

BOOST_AUTO_TEST_CASE(refuses_more_blocks_than_a_preset_has_room_for) {
    Strings all;
    for (const std::string_view id : {"multidelay1", "multidelay2", "pitch1", "pitch2", "delay2", "amp2", "quadchorus1",
                                      "quadchorus2", "vocoder1", "resonator1", "resonator2", "synth1"}) {
        all.push_back(fmt::format("grid.r1c{}={}", all.size() + 1, id));
    }
    BOOST_TEST(says(refusalOf(samplePatch("axefx", "A").patch, all), "has room for"));
}

BOOST_AUTO_TEST_SUITE_END()
