#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>
#include <set>

#include "tests/support/items.h"
#include "tests/support/program.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_FIXTURE_TEST_SUITE(corpus_import, CommandLine)

BOOST_AUTO_TEST_CASE(the_whole_corpus_comes_in_once_and_its_damaged_files_are_named) {
    const Finished first = run({"import", pathText(corpusPath("")), "--json"});
    BOOST_TEST(first.status == 3);
    const nlohmann::json report = first.json();
    std::set<std::string> damaged;
    for (const nlohmann::json& problem : report["problems"]) {
        damaged.insert(pathText(toPath(problem["file"].get<std::string>()).filename()));
    }
    BOOST_TEST(join({damaged.begin(), damaged.end()}, " ") ==
               "G7Patches_0_25_Webpatches.xex U220Factory.Syx headers_only.syx notes_exchanges_both.syx "
               "script_dialog_both.syx ultra_editbuffer_head.hex");
    for (const std::string& device : patchDevices()) {
        BOOST_TEST(json({"list", "kind:patch device:" + device, "--count"}) >= 15, device);
    }
    const nlohmann::json banks = json({"bank", "list"});
    const nlohmann::json again = run({"import", pathText(corpusPath("")), "--json"}).json();
    BOOST_TEST(again["added"] == 0);
    BOOST_TEST(again["known"] == report["added"].get<int>() + report["known"].get<int>());
    BOOST_TEST(json({"list", "--count"}) == report["added"]);
    BOOST_TEST(json({"bank", "list"}) == banks);
    BOOST_TEST(json({"check"})["ok"] == true);
}

BOOST_AUTO_TEST_CASE(a_year_of_one_players_presets_becomes_their_history) {
    const nlohmann::json report = json({"import", pathText(corpusPath("axefx2/presets-quantum")), "--as-versions"});
    BOOST_TEST(report["added"] == 9);
    const nlohmann::json log = json({"log", "DG One in Ten IIC++"});
    BOOST_TEST_REQUIRE(log.size() > 5U);
    BOOST_TEST(mentions(log.back()["message"].get<std::string>(), "2017-01-07"));
    BOOST_TEST(!log.front()["summary"].get<std::string>().empty());
}

BOOST_AUTO_TEST_SUITE_END()
