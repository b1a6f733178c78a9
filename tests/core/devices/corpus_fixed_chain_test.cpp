#include <nlohmann/json.hpp>

#include "core/devices/gnx1/frame.h"
#include "core/midi/sysex.h"
#include "tests/support/checks.h"
#include "tests/support/edits.h"
#include "tests/support/files.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(corpus_fixed_chain)

using nlohmann::json;
using Words = std::map<std::string, std::string>;

std::string translated(const Words& words, const std::string& word) {
    return words.contains(word) ? words.at(word) : word;
}

// The item that holds the file's message of that index, if one does.
std::optional<Patch> patchWithMessage(const Bytes& file, const Contents& contents, std::size_t index) {
    const ByteView message = splitMessages(file).at(index);
    for (const Item& item : contents.items) {
        if (mentions(asText(item.dump), asText(message))) {
            return item.patch;
        }
    }
    return std::nullopt;
}

json voxValue(const Patch& patch, const std::string& key) {
    if (key == "name") {
        return patch.name;
    }
    if (key == "slot" || key == "custom_index") {
        return patch.slot.value().index;
    }
    if (key == "bank" || key == "slot_name") {
        return key == "bank" ? json(patch.slot.value().area == Area::User ? 0 : 1)
                             : json(patch.device->slotLabel(patch.slot.value()));
    }
    const std::string own =
        translated({{"nr_sens", "noise_reduction"}, {"amp_model", "model"}, {"pedal2.p0", "pedal2.p2"}}, key);
    return parameterOf(patch, mentions(own, ".") ? own : "amp." + own).raw();
}

BOOST_AUTO_TEST_CASE(vox_dumps) {
    const json facts = corpusFacts("vtx");
    int checked = 0;
    for (const auto& [name, file] : facts["files"].items()) {
        if (!name.ends_with(".syx")) {
            continue;
        }
        const Bytes bytes = corpusFile("vtx/" + name);
        const Contents contents = readSysex(bytes);
        BOOST_TEST(contents.problems.empty());
        for (const json& fact : file["facts"]) {
            const auto patch = patchWithMessage(bytes, contents, fact["index"]);
            BOOST_TEST(patch.has_value() == (splitMessages(bytes).at(fact["index"]).size() > 70));
            for (const auto& [key, value] : fact["values"].items()) {
                if (patch) {
                    BOOST_TEST(voxValue(*patch, key) == value, name << " " << fact["index"] << " " << key);
                    ++checked;
                }
            }
        }
    }
    BOOST_TEST(checked > 350);
}

// By the element names of the editor's files.
json zoomValue(const Patch& patch, const std::string& key) {
    if (key == "Name" || key == "slot" || key == "Tempo") {
        return key == "Name"   ? json(patch.name)
               : key == "slot" ? json(patch.slot.value().index)
                               : json(std::stoi(shownValue(patch, "patch.tempo")));
    }
    const auto [block, field] = splitKey(translated({{"PatchLevel", "patch.level"}, {"AmpSel", "patch.channel"}}, key));
    const std::string cell = field.starts_with("parm") ? fmt::format("p{}", std::stoi(field.substr(4)) + 1)
                                                       : translated({{"type", "p1"}}, field);
    const std::string id = translated({{"ampa", "amp_a"}, {"ampb", "amp_b"}, {"modulation", "mod"}}, block);
    return parameterOf(patch, id + "." + cell).raw();
}

BOOST_AUTO_TEST_CASE(zoom_dumps) {
    const json facts = corpusFacts("g9");
    int checked = 0;
    for (const auto& [name, file] : facts["files"].items()) {
        if (!name.ends_with(".syx")) {
            continue;
        }
        const std::vector<Patch> patches = corpusPatches("g9/" + name);
        BOOST_TEST_REQUIRE(patches.size() == file["commands"].value("21", 0U));
        for (std::size_t index = 0; index < patches.size(); ++index) {
            for (const auto& [key, value] : file["patches"][index].items()) {
                const json wanted = key == "Name" ? json(trim(value.get<std::string>())) : value;
                BOOST_TEST(zoomValue(patches[index], key) == wanted, name << " " << index << " " << key);
                ++checked;
            }
        }
    }
    BOOST_TEST(checked > 3000);
}

json gnx1Link(const Patch& patch, const Strings& words) {
    const std::string number = words[0] == "pedal" ? words[1].substr(4) : "";
    const Raw raw = parameterOf(patch, words[0] + "." + words[2] + number).raw();
    return words[2] == "target" ? json{raw >> 8, raw & 0xFF} : json(raw);
}

json gnx1Value(const Patch& patch, const std::string& key) {
    static const Words names{{"green_amp", "amp_green"}, {"red_amp", "amp_red"}, {"green_cab", "cab_green"},
                             {"red_cab", "cab_red"},     {"compressor", "comp"}, {"predelay", "pre_delay"},
                             {"bass_hz", "bass_freq"},   {"mid_hz", "mid_freq"}, {"treble_hz", "treble_freq"}};
    Strings words = split(key, '.');
    std::ranges::transform(words, words.begin(), [](const std::string& word) { return translated(names, word); });
    if (words.size() == 1) {
        return key == "name"   ? json(patch.name)
               : key == "slot" ? json(patch.slot.value().index)
                               : json(!patch.slot                      ? 2
                                      : patch.slot->area == Area::User ? 1
                                                                       : 0);
    }
    if (words[0] == "raw") {
        return patch.block(words[1])->cells;
    }
    if (words[0] == "names") {
        return trim(split(asText(patch.part("bank_names")), '\0').at(std::stoi(words[1])));
    }
    if (words.size() == 3) {
        return gnx1Link(patch, words);
    }
    if (words[0] == "default" || words[0].starts_with("lfo")) {
        return parameterOf(patch, translated({{"default", "amp"}}, words[0]) + "." + words[1]).raw();
    }
    const Shown shown = parameterOf(patch, join(words, ".")).shown();
    return shown.isNumber ? json::parse(shown.text) : json(shown.text);
}

BOOST_AUTO_TEST_CASE(digitech_dumps) {
    const json facts = corpusFacts("gnx1");
    int checked = 0;
    for (const auto& [name, file] : facts["files"].items()) {
        if (!name.ends_with(".syx")) {
            continue;
        }
        const Bytes bytes = corpusFile("gnx1/" + name);
        const Contents contents = readSysex(bytes);
        BOOST_TEST(contents.warnings.empty(), name);
        for (const json& fact : file["facts"]) {
            BOOST_TEST_INFO_SCOPE(name << " " << fact);
            const Byte code = splitMessages(bytes).at(fact["msg"])[gnx1::codeOffset];
            if (const auto patch = patchWithMessage(bytes, contents, fact["msg"])) {
                if (code == gnx1::ModelData && patch->kind == Kind::Patch) {
                    BOOST_TEST(says(asText(patch->part("model_names")), fact["value"].get<std::string>()));
                } else {
                    BOOST_TEST(gnx1Value(*patch, fact["key"]) == fact["value"]);
                }
                ++checked;
            } else if (code == gnx1::StreamStart) {
                BOOST_TEST(contents.items.size() + 1 >= fact["value"]);
            } else if (code == gnx1::PatchStart) {
                BOOST_TEST(says(contents.problems.at(0).message, "is incomplete"));
            } else {
                BOOST_TEST((code != gnx1::Parameters && code != gnx1::Controllers && code != gnx1::ModelData));
            }
        }
    }
    BOOST_TEST(checked > 440);
}

BOOST_AUTO_TEST_SUITE_END()
