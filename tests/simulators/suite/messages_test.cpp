#include "ui/actions/messages.h"

#include <boost/test/unit_test.hpp>

#include "tests/simulators/suite/talk.h"
#include "tests/support/files.h"
#include "tests/support/items.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(monitor_and_files)

using namespace std::chrono_literals;

std::string heardOn(Port& port, const MonitorOptions& options, const Progress& progress = {}) {
    Strings lines;
    monitor(port, options, [&](const Utterance& utterance) { lines.push_back(utterance.said.text); }, progress);
    return join(lines, "|");
}

std::string saidOf(std::string_view contents) {
    const TemporaryFolder folder;
    Strings lines;
    const auto add = [&](const Utterance& utterance) {
        lines.push_back((utterance.sender == Sender::Host ? ">" : "") + utterance.said.text);
    };
    for (const Problem& problem : sayFile(folder.write("file", contents), add)) {
        lines.push_back("!" + problem.message);
    }
    return join(lines, "|");
}

BOOST_AUTO_TEST_CASE(the_monitor_says_what_happens_on_the_panel_and_sends_nothing) {
    Bench bench("vtx");
    bench.unit->setFaults({.split = 1, .realTime = 1});
    bench.unit->selectOnPanel({Area::User, 5});
    bench.unit->turnKnob();
    BOOST_TEST(heardOn(bench.port, {.duration = 1s}) == "select program B2|Amp Gain = 1.6");
    BOOST_TEST(bench.port.bytesToUnit() == 0U);
}

BOOST_AUTO_TEST_CASE(the_monitor_ends_on_a_count_or_when_cancelled) {
    Bench bench("axefx", {.sendsTempo = true});
    BOOST_TEST(heardOn(bench.port, {.count = 2}) == "tempo beat|tempo beat");
    BOOST_TEST(heardOn(bench.port, {}, {.isCancelled = [&] { return bench.port.now() > 1700ms; }}) == "tempo beat");
}

BOOST_AUTO_TEST_CASE(a_message_that_breaks_off_is_said_after_a_silence) {
    Bench bench("vtx");
    bench.unit->setFaults({.silentAfter = 9});
    bench.unit->turnKnob();
    BOOST_TEST(heardOn(bench.port, {.duration = 60s, .count = 1}) == "a message is cut off after 9 bytes");
    BOOST_TEST((bench.port.now() < 3s));
}

BOOST_AUTO_TEST_CASE(files_of_each_sort_are_said) {
    BOOST_TEST(saidOf("\xC1\x05\xF0\x52\x01\x42\x50\xF7") == "program change 5 on channel 2|remote edit on");
    BOOST_TEST(saidOf("\xC1\x05") == "program change 5 on channel 2");
    BOOST_TEST(saidOf("# Patchkeep MIDI capture 1\n0 < F0 52 00\n0.1 > C0 01\n0.2 < 42 1F F7\nx\n") ==
               ">program change 1 on channel 1|end of the bulk write|!line 5 has no < or >");
    BOOST_TEST(
        saidOf(R"({"format": "patchkeep", "version": 1, "patches": [{"device": "vtx", "name": "Hi", "slot": 1}]})") ==
        "dump of patch A2 \"Hi\"");
    BOOST_TEST(saidOf("Dear reader") == "!it is text, with no patch in it");
    BOOST_TEST(saidOf("") == "!it is empty");
}

BOOST_AUTO_TEST_SUITE_END()
