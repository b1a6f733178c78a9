#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>
#include <set>

#include "core/devices/cabs.h"
#include "importers/walk.h"
#include "tests/formats/files.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(corpus_formats)

std::vector<Item> corpusItems(const std::string& file) {
    return itemsIn(corpusFile(file));
}

void checkNames(const std::vector<Item>& items, const nlohmann::json& names) {
    BOOST_REQUIRE_EQUAL(items.size(), names.size());
    for (std::size_t index = 0; index < items.size(); ++index) {
        const std::string name = names[index];
        BOOST_TEST(items[index].patch.name == name.substr(0, name.find_last_not_of(' ') + 1));
    }
}

void checkProgramFact(const Patch& patch, const std::string& key, const nlohmann::json& value) {
    if (key == "name") {
        BOOST_TEST(patch.name == value.get<std::string>());
    } else if (key == "effects_on") {
        std::set<std::string> on;
        for (const Block& block : patch.blocks) {
            if (block.id() != "amp" && block.isOn()) {
                on.insert(block.model());
            }
        }
        BOOST_TEST((on == value.get<std::set<std::string>>()));
    } else if (key.ends_with(".p0")) {
        BOOST_TEST(patch.block(splitKey(key).first)->cells.at(2) == value.get<int>());
    } else {
        const std::string ours = key == "amp_model"                   ? "amp.model"
                                 : key == "nr_sens"                   ? "amp.noise_reduction"
                                 : key.find('.') == std::string::npos ? "amp." + key
                                                                      : key;
        BOOST_TEST(parameterOf(patch, ours).raw() == value.get<int>(), key);
    }
}

BOOST_AUTO_TEST_CASE(tone_room_files_hold_their_facts_and_come_back_byte_for_byte) {
    const nlohmann::json files = corpusFacts("vtx")["files"];
    int count = 0;
    for (const auto& [name, facts] : files.items()) {
        if (!name.ends_with(".vtxprog")) {
            continue;
        }
        BOOST_TEST_INFO_SCOPE(name);
        ++count;
        const Bytes file = corpusFile("vtx/" + name);
        const std::vector<Item> items = itemsIn(file);
        BOOST_TEST(items.size() == facts["records"].get<std::size_t>());
        checkNames(items, facts["names"]);
        for (const auto& fact : facts.value("facts", nlohmann::json::array())) {
            for (const auto& [key, value] : fact["values"].items()) {
                checkProgramFact(items.at(fact["index"].get<std::size_t>()).patch, key, value);
            }
        }
        for (std::size_t index = 0; index < items.size(); ++index) {
            const bool isOdd = !warningsOf(items[index]).empty() || !items[index].patch.part("padding").empty();
            BOOST_TEST(isOdd ==
                       facts.value("anomalous_offsets", nlohmann::json::object()).contains(std::to_string(index)));
        }
        for (const char* between : {"vtxprog", "syx", "json", "mid", "csv"}) {
            BOOST_TEST((writeAs("vtxprog", itemsIn(writeAs(between, items).bytes)).bytes == file), between);
        }
    }
    BOOST_TEST(count > 0);
}

BOOST_AUTO_TEST_CASE(spare_records_are_tone_rooms_own_empty_program) {
    const Bytes file = corpusFile("vtx/hendrix_hey_joe.vtxprog");
    BOOST_TEST((writeAs("vtxprog", {itemsIn(file).at(0)}).bytes == file));
}

BOOST_AUTO_TEST_CASE(g9ed_files_hold_their_facts_and_read_back) {
    const nlohmann::json files = corpusFacts("g9")["files"];
    int count = 0;
    for (const auto& [name, facts] : files.items()) {
        BOOST_TEST_INFO_SCOPE(name);
        if (facts.value("root", "") == "G7ED_PatchSet") {
            BOOST_TEST(mentions(problemsOf(readAny(corpusFile("g9/" + name))), "G7.1ut"));
        } else if (facts["kind"] == "xex" || facts["kind"] == "text") {
            ++count;
            const std::vector<Item> items = corpusItems("g9/" + name);
            checkNames(items, facts["names"]);
            for (const auto& fact : facts.value("patches", nlohmann::json::array())) {
                const Patch& patch = items.at(fact["slot"].get<std::size_t>()).patch;
                BOOST_TEST(patch.slot->index == fact["slot"].get<int>());
                BOOST_TEST(parameterOf(patch, "patch.level").raw() == fact["PatchLevel"].get<int>());
                BOOST_TEST(parameterOf(patch, "amp_a.model").raw() == fact["AmpA.type"].get<int>());
                BOOST_TEST(patch.block("delay")->cells.at(2) == fact["Delay.parm1"].get<int>());
            }
            for (const char* format : {"xex", "g9text"}) {
                const std::vector<Item> again = itemsIn(writeAs(format, items).bytes);
                BOOST_TEST(std::ranges::equal(again, items,
                                              [](const Item& left, const Item& right) {
                                                  return left.patch.blocks == right.patch.blocks &&
                                                         left.metadata == right.metadata &&
                                                         trim(left.patch.name) == trim(right.patch.name);
                                              }),
                           format);
            }
        }
    }
    BOOST_TEST(count > 0);
}

BOOST_AUTO_TEST_CASE(the_factory_set_gives_the_editors_own_dumps) {
    const std::vector<Item> set = corpusItems("g9/xex/FactoryPatches.xml");
    const std::vector<Item> sent = corpusItems("g9/session/bank_100_from_editor.syx");
    std::vector<int> edited;
    for (int slot = 0; slot < 100; ++slot) {
        if (set.at(slot).dump != sent.at(slot).dump) {
            edited.push_back(slot);
        }
    }
    BOOST_TEST((edited == std::vector{6, 11}));
    BOOST_TEST(!set[0].metadata.notes.empty());
}

BOOST_AUTO_TEST_CASE(a_pasted_patch_agrees_with_the_same_one_in_a_set) {
    const Item pasted = corpusItems("g9/text/G9EDpatches_various.txt").at(1);
    const Item saved = corpusItems("g9/xex/G9Patches_0_25_Webpatches.xex").at(0);
    BOOST_TEST(pasted.warnings.empty());
    for (const char* id : {"patch", "amp_a", "eq_a", "znr_b", "ext", "cab", "comp", "wah", "mod", "delay", "reverb"}) {
        BOOST_TEST((*pasted.patch.block(id) == *saved.patch.block(id)), id);
    }
}

BOOST_AUTO_TEST_CASE(gnxedit_libraries_hold_their_facts) {
    const nlohmann::json files = corpusFacts("gnx1")["files"];
    int count = 0;
    for (const auto& [name, facts] : files.items()) {
        if (!name.starts_with("db/")) {
            continue;
        }
        const std::vector<Item> items = corpusItems("gnx1/" + name);
        const Bytes dumps = dumpsOf(items);
        BOOST_TEST(splitMessages(dumps).size() == facts["messages"].get<std::size_t>());
        BOOST_REQUIRE_EQUAL(items.size(), facts["rows"].size());
        for (std::size_t row = 0; row < items.size(); ++row) {
            BOOST_TEST(items[row].metadata.title == facts["rows"][row][1].get<std::string>());
        }
        for (const auto& fact : facts["facts"]) {
            // "raw.green_amp" is the block amp_green.
            Strings words = split(fact["key"].get<std::string>().substr(4), '_');
            std::ranges::reverse(words);
            const std::string id = words[0] == "compressor" ? "comp" : join(words, "_");
            const Block* block = items.at(fact["msg"].get<std::size_t>() / 7).patch.block(id);
            BOOST_REQUIRE_MESSAGE(block != nullptr, id);
            BOOST_TEST(std::ranges::equal(block->values(), fact["value"].get<std::vector<Raw>>()), id);
            ++count;
        }
    }
    BOOST_TEST(count > 0);
}

BOOST_AUTO_TEST_CASE(a_log_gives_the_messages_of_its_capture) {
    const Contents log = readAny(corpusFile("gnx1/text/midiox_log.txt"));
    const Contents capture = readAny(corpusFile("gnx1/wire/genedit_session1_host.syx"));
    BOOST_TEST((dumpsOf(log.items) == dumpsOf(capture.items)));
    BOOST_TEST(log.problems.size() == capture.problems.size());
    BOOST_TEST(log.holds == capture.holds);
    BOOST_TEST(mentions(log.holds, "messages"));
}

BOOST_AUTO_TEST_CASE(a_hex_fragment_is_named_as_cut_off) {
    const std::string name = corpusFacts("axefx")["files"]["ultra_editbuffer_head.hex"]["name"];
    const Contents contents = readAny(corpusFile("axefx/ultra_editbuffer_head.hex"));
    BOOST_TEST(contents.items.empty());
    BOOST_TEST(mentions(problemsOf(contents), "\"" + name + "\" is cut off"));
}

BOOST_AUTO_TEST_CASE(real_cabs_hold_their_facts_and_read_back_from_wav) {
    const nlohmann::json files = corpusFacts("axefx2")["files"];
    const nlohmann::json& facts = files["ir/FreakIR.syx"];
    const Item cab = corpusItems("axefx2/ir/FreakIR.syx").at(0);
    const Samples samples = samplesOf(cab.patch);
    const auto peak = std::ranges::max_element(samples, {}, [](double sample) { return std::abs(sample); });
    BOOST_TEST(cab.patch.name == facts["name"].get<std::string>());
    BOOST_TEST(std::distance(samples.begin(), peak) == facts["own"]["peak_index"].get<int>());
    BOOST_TEST(std::abs(energyOf(samples) - facts["own"]["sum_of_squares_q31"].get<double>()) < 1e-4);
    BOOST_TEST(std::ldexp(samples[0], 31) == static_cast<Raw>(facts["own"]["first_sample_u32"].get<std::uint32_t>()));
    BOOST_TEST((dumpsOf(itemsIn(writeAs("wav", {cab}).bytes)) == cab.dump));

    nlohmann::json listed;
    for (const Item& inside : cabsInside(corpusItems("axefx2/system/system_backup.syx").at(0).patch)) {
        listed[std::to_string(inside.patch.slot->index + 1)] = inside.patch.name;
        BOOST_TEST(std::abs(energyOf(samplesOf(inside.patch)) - 1) < 0.05);
    }
    BOOST_TEST(listed.dump() == files["system/system_backup.syx"]["own"]["user_cabs"].dump());
}

BOOST_AUTO_TEST_CASE(other_makers_files_are_kept_or_given_a_reason) {
    BOOST_TEST((dumpsOf(corpusItems("other/Vdfs1r01.mid")) == corpusFile("other/Vdfs1r01.syx")));
    BOOST_TEST((dumpsOf(corpusItems("other/A1.factory.hex")) == corpusFile("other/Pacer A1 factory.syx")));
    BOOST_TEST(dumpsOf(corpusItems("other/SBS_ProgramInit.syx")).size() == 116U);
    BOOST_TEST(dumpsOf(corpusItems("other/ORIGPROG.SYX")).size() == 16'350U);
    const Contents truncated = readAny(corpusFile("other/U220Factory.Syx"));
    BOOST_TEST(splitMessages(truncated.items.at(0).dump).size() == 250U);
    BOOST_TEST(mentions(problemsOf(truncated), "cut off"));
    const Contents text = readAny(corpusFile("other/Pacer C2 factory.syx"));
    BOOST_TEST(text.items.empty());
    BOOST_TEST(text.holds == "it is a hex listing (xxd) of text, with no SysEx in it");

    Bytes dumps;
    walk(corpusPath("other/Matrix1000Banks.zip"),
         [&](FoundFile&& file) { append(dumps, dumpsOf(itemsIn(file.bytes))); });
    BOOST_TEST(splitMessages(dumps).size() == 200U);
}

BOOST_AUTO_TEST_CASE(real_dumps_read_back_from_csv_and_midi_files) {
    for (const char* name : {"axefx2/presets/p000318_DynamicJCM800.syx", "axefx2/ir/FreakIR.syx",
                             "g9/unit/patch_00.syx", "gnx1/db/GNXEdit_61318dc.db", "vtx/anubis_clean.vtxprog"}) {
        const std::vector<Item> items = corpusItems(name);
        for (const char* format : {"csv", "csv-parameters", "mid"}) {
            BOOST_TEST((dumpsOf(itemsIn(writeAs(format, items).bytes)) == dumpsOf(items)), name << " as " << format);
        }
    }
    const Bytes bank = corpusFile("axefx/std_bank_a.syx");
    BOOST_TEST((writeAs("syx", itemsIn(writeAs("mid", itemsIn(bank)).bytes)).bytes == bank));
}

BOOST_AUTO_TEST_SUITE_END()
