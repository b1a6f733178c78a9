#include "core/compare/similarity.h"

#include "core/devices/draft.h"
#include "core/devices/registry.h"
#include "tests/support/checks.h"
#include "tests/support/edits.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(compare_similarity)

void checkNearer(const Patch& patch, const Patch& near, const Patch& far) {
    BOOST_TEST(similarity(patch, near) > similarity(patch, far));
    BOOST_TEST(similarity(patch, far) == similarity(far, patch));
    BOOST_TEST(similarity(patch, near) < 1);
    BOOST_TEST(similarity(patch, far) >= 0);
    const Signature signature = signatureOf(patch);
    BOOST_TEST(roughSimilarity(signature, signatureOf(near)) > roughSimilarity(signature, signatureOf(far)));
}

BOOST_AUTO_TEST_CASE(the_same_sound_scores_one_and_a_nearer_knob_more) {
    for (const std::string& device : patchDevices()) {
        const Patch patch = samplePatch(device, "A", {gainKey(device) + "=2"}).patch;
        const Patch renamed = samplePatch(device, "B", {gainKey(device) + "=2"}, 4).patch;
        BOOST_TEST(similarity(patch, renamed) == 1);
        BOOST_TEST(roughSimilarity(signatureOf(patch), signatureOf(renamed)) > 0.9999);
        checkNearer(patch, withValues(patch, {gainKey(device) + "=3"}), withValues(patch, {gainKey(device) + "=9"}));
    }
}

BOOST_AUTO_TEST_CASE(a_knob_counts_less_than_a_model_and_a_model_less_than_a_block) {
    const Patch patch = samplePatch("axefx", "A").patch;
    const Patch otherModel = withValues(patch, {"amp1.model=BRIT 800"});
    checkNearer(patch, withValues(patch, {"amp1.bass=6"}), otherModel);
    checkNearer(patch, otherModel, withValues(patch, {"grid.r2c1=Shunt"}));
}

BOOST_AUTO_TEST_CASE(devices_compare_by_role) {
    const Patch vox =
        samplePatch("vtx", "A", {"amp.gain=9", "pedal2.type=TAPE ECHO", "pedal2.on=On", "pedal2.time=400"}).patch;
    checkNearer(vox, samplePatch("axefx2", "B", {"amp1.drive=9", "delay1.time=400"}).patch,
                samplePatch("axefx2", "C", {"amp1.drive=1", "delay1.time=1800"}).patch);
}

BOOST_AUTO_TEST_CASE(impulse_responses_compare_by_their_samples_and_with_nothing_else) {
    const auto response = [](const std::vector<Raw>& start) {
        Patch patch = defaultPatch(deviceNamed("axefx2"), Kind::Ir);
        std::ranges::copy(start, patch.blocks.at(0).cells.begin());
        return patch;
    };
    checkNearer(response({900, 500, -100}), response({450, 260, -40}), response({0, 0, 300, 900}));
    const Patch preset = samplePatch("axefx2", "A").patch;
    BOOST_TEST(similarity(response({1}), preset) == 0);
    BOOST_TEST(roughSimilarity(signatureOf(response({1})), signatureOf(preset)) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
