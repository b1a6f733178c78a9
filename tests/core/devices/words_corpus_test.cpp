#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "tests/support/files.h"
#include "tests/support/words.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(corpus_words)

nlohmann::json fieldOf(const Said& said, const std::string& name) {
    const auto found = said.fields.find(name);
    return found == said.fields.end()
               ? nullptr
               : std::visit([](const auto& value) { return nlohmann::json(value); }, found->second);
}

BOOST_AUTO_TEST_CASE(gnx1_messages_say_what_is_known_of_them) {
    const nlohmann::json files = corpusFacts("gnx1").at("files");
    int checked = 0;
    Strings notUnderstood;
    for (const auto& [name, file] : files.items()) {
        if (!name.ends_with(".syx")) {
            continue;
        }
        const Bytes bytes = corpusFile("gnx1/" + name);
        const auto messages = splitMessages(bytes);
        const auto all = wordsFor(bytes);
        BOOST_TEST_REQUIRE(all.size() == file.at("messages").get<std::size_t>());
        for (const Said& said : all) {
            if (said.type == "damaged" || said.type == "unknown") {
                notUnderstood.push_back(said.text);
            }
        }
        for (const auto& fact : file.value("facts", nlohmann::json::array())) {
            const std::size_t index = fact.at("msg");
            // The codec's tests have the facts about what these three hold.
            if (const Byte code = messages[index][6]; code == 0x24 || code == 0x26 || code == 0x2A) {
                continue;
            }
            const Said& said = all[index];
            const Strings key = split(fact.at("key").get<std::string>(), '.');
            const nlohmann::json value = key.size() == 2 ? fieldOf(said, key[0]).at(std::stoul(key[1]))
                                         : key[0] == "to"
                                             ? nlohmann::json::array({fieldOf(said, "bank"), fieldOf(said, "slot")})
                                         : key[0] == "channel" ? nlohmann::json(fieldOf(said, "channel").get<int>() - 1)
                                                               : fieldOf(said, key[0] == "value" ? "raw" : key[0]);
            BOOST_TEST(value.dump() == fact.at("value").dump(), name << ": " << said.text);
            ++checked;
        }
    }
    BOOST_TEST(checked > 40);
    // The real unit refused this one too.
    BOOST_TEST(join(notUnderstood, "; ") == "keep-alive (code 76) with a wrong checksum");
}

BOOST_AUTO_TEST_CASE(tone_room_and_a_real_vtx) {
    const auto session = wordsFor(corpusFile("vtx/vt20x_session_both_directions.syx"));
    BOOST_TEST(session.at(1).text == "identity: VOX Valvetronix X, firmware 1.1");
    BOOST_TEST(session.at(3).text == "the selected program is A3");
    BOOST_TEST(session.at(5).text == "dump of patch A1 \"Anubis Clean\"");
    const auto knob = wordsFor(corpusFile("vtx/vt20x_gain_change_ack.syx"));
    BOOST_TEST(knob.at(0).text == "Amp Gain = 9.9");
    BOOST_TEST(knob.at(1).text == "acknowledged");
    BOOST_TEST(knob.at(2).text == "Amp Gain = 10.0");
}

BOOST_AUTO_TEST_CASE(g9ed_and_a_real_g9) {
    std::map<std::string, int> counts;
    const auto session = wordsFor(corpusFile("g9/session/bulk_write_session.syx"));
    for (const Said& said : session) {
        ++counts[said.type];
    }
    BOOST_TEST((counts == std::map<std::string, int>{
                              {"parameter", 2}, {"request", 101}, {"identity", 1}, {"session", 2}, {"dump", 100}}));
    BOOST_TEST(session.at(0).text == "Reverb Mix = 62 or Pan = R12 (its type has not been seen)");
    BOOST_TEST(session.at(3).text == "identity: Zoom G9.2tt, firmware 1.08");
}

BOOST_AUTO_TEST_CASE(axefx_banks) {
    BOOST_TEST(fieldOf(wordsFor(corpusFile("axefx/ultra_bank_b.syx")).at(0), "count") == 128);
    const auto parts = wordsFor(corpusFile("axefx2/banks/9b_A.syx"));
    BOOST_TEST(parts.at(33).text == "end of preset \"59 Bassguy\"");
    BOOST_TEST(parts.at(34).text == "start of preset 1");
    BOOST_TEST(std::ranges::count(parts, "damaged", &Said::type) == 0);
}

BOOST_AUTO_TEST_SUITE_END()
