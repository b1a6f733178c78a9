#include <set>

#include "core/compare/merge.h"
#include "core/compare/similarity.h"
#include "core/devices/device.h"
#include "core/edit/grid_rules.h"
#include "tests/support/checks.h"
#include "tests/support/edits.h"
#include "tests/support/files.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(corpus_compare)

struct Recall {
    int presets = 0;
    int firstByRough = 0;
    int inShortList = 0;
    int firstByExact = 0;
};

// For each preset whose name the other bank has, where its namesake ranks in that bank.
Recall recallOf(std::string_view from, std::string_view among) {
    constexpr std::size_t shortList = 10;
    const std::vector<Patch> others = corpusPatches(among);
    std::vector<std::pair<Signature, const Patch*>> signatures;
    signatures.reserve(others.size());
    for (const Patch& other : others) {
        signatures.emplace_back(signatureOf(other), &other);
    }
    Recall recall;
    for (const Patch& patch : corpusPatches(from)) {
        if (std::ranges::count(others, patch.name, &Patch::name) != 1) {
            continue;
        }
        const Signature signature = signatureOf(patch);
        std::vector<std::pair<double, const Patch*>> ranked;
        ranked.reserve(others.size());
        for (const auto& [otherSignature, other] : signatures) {
            ranked.emplace_back(-roughSimilarity(signature, otherSignature), other);
        }
        std::ranges::sort(ranked);
        ranked.resize(shortList);
        ++recall.presets;
        recall.firstByRough += ranked.front().second->name == patch.name ? 1 : 0;
        for (auto& [score, other] : ranked) {
            recall.inShortList += other->name == patch.name ? 1 : 0;
            score = -similarity(patch, *other);
        }
        recall.firstByExact += std::ranges::min(ranked).second->name == patch.name ? 1 : 0;
    }
    BOOST_TEST_MESSAGE(fmt::format("{} in {}: of {} presets, {} first by signature, {} in its ten best, {} first", from,
                                   among, recall.presets, recall.firstByRough, recall.inShortList,
                                   recall.firstByExact));
    return recall;
}

BOOST_AUTO_TEST_CASE(the_nearest_preset_in_another_firmware_is_its_own_version) {
    const std::vector<std::pair<std::string_view, std::string_view>> banks{
        {"axefx/std_bank_a.syx", "axefx/ultra_bank_a.syx"},
        {"axefx2/banks/V7_Bank_A.syx", "axefx2/banks/9b_A.syx"},
        {"axefx2/banks/9b_A.syx", "axefx2/banks/V12_All_Banks.syx"},
        {"axefx2/banks/V7_Bank_A.syx", "axefx2/banks/V12_All_Banks.syx"}};
    for (const auto& [from, among] : banks) {
        const Recall recall = recallOf(from, among);
        BOOST_TEST(recall.presets > 80);
        BOOST_TEST(100 * recall.firstByExact >= 95 * recall.presets);
    }
}

// Each saved state of one preset, oldest first.
std::vector<Patch> yearOfVersions() {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(corpusPath("axefx2/presets-quantum"))) {
        names.insert(pathText(entry.path().filename()));
    }
    std::vector<Patch> versions;
    for (const std::string& name : names) {
        if (mentions(name, "One_in_Ten") || mentions(name, "v7_")) {
            versions.push_back(corpusPatches("axefx2/presets-quantum/" + name).at(0));
        }
    }
    BOOST_TEST_REQUIRE(versions.size() > 15);
    return versions;
}

BOOST_AUTO_TEST_CASE(a_year_of_edits_has_short_summaries_and_no_entry_that_says_nothing) {
    const std::vector<Patch> versions = yearOfVersions();
    for (std::size_t index = 1; index < versions.size(); ++index) {
        const auto differences = diffPatches(versions[index - 1], versions[index]);
        BOOST_TEST_MESSAGE(summarise(differences));
        BOOST_TEST(!summarise(differences).empty());
        BOOST_TEST(summarise(differences).size() < 130);
        for (const Difference& each : differences) {
            BOOST_TEST((!each.before || !each.after || each.before->text() != each.after->text()), diffLine(each));
        }
    }
}

BOOST_AUTO_TEST_CASE(a_firmware_update_sums_up_the_records_that_grew) {
    const auto differences =
        diffPatches(corpusPatches("axefx2/banks/V7_Bank_A.syx").at(0), corpusPatches("axefx2/banks/9b_A.syx").at(0));
    BOOST_TEST(differences.at(0).key == "version_tag");
    BOOST_TEST(std::ranges::count(differences, Change::Resized, &Difference::change) == 1);
    BOOST_TEST(std::ranges::none_of(differences, [](const Difference& each) {
        return each.change == Change::Parameter && (!each.before || !each.after);
    }));
}

void checkSoundMerges(const Patch& base, const Patch& ours, const Patch& theirs) {
    for (const Side side : {Side::Ours, Side::Theirs}) {
        const Merged merged = mergePatches(base, ours, theirs, {side});
        std::set<std::string> keys;
        for (const Conflict& conflict : merged.conflicts) {
            BOOST_TEST(keys.insert(conflict.key).second, conflict.key);
        }
        const Patch& patch = merged.patch.value();
        const Grid grid = gridOf(patch).value_or(Grid{});
        for (int cell = 0; cell < std::ssize(grid.cells); ++cell) {
            const GridCell& each = grid.cells[cell];
            BOOST_TEST(cableFault(grid, cell) == "");
            BOOST_TEST(
                (each.isEmpty() || (cellOf(grid, each.code) == cell && (each.isShunt() || each.block != nullptr))));
        }
        for (const Block& block : patch.blocks) {
            const int code = grid.cells.empty() ? 0 : block.spec->code;
            BOOST_TEST((code < 100 || (code >= 139 && code <= 141) || cellOf(grid, code)), block.id());
        }
        BOOST_TEST(outOfRange(patch).size() <= outOfRange(ours).size() + outOfRange(theirs).size());
    }
}

BOOST_AUTO_TEST_CASE(any_three_real_patches_merge_into_a_sound_one) {
    std::vector<std::vector<Patch>> runs{yearOfVersions()};
    for (const std::string_view file : {"axefx/ultra_bank_a.syx", "axefx2/banks/9b_A.syx", "vtx/vt20x_user_bank.syx",
                                        "g9/session/bank_100_from_editor.syx"}) {
        runs.push_back(corpusPatches(file));
    }
    for (const std::vector<Patch>& run : runs) {
        const std::size_t step = run.size() / 30 + 1;
        for (std::size_t index = 2; index < run.size(); index += step) {
            BOOST_TEST_CONTEXT(run[index].device->id() << " " << run[index].name) {
                checkSoundMerges(run[index - 2], run[index - 1], run[index]);
            }
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
