#include "core/midi/capture.h"

#include <boost/test/unit_test.hpp>

#include "importers/importer.h"
#include "tests/simulators/simulator.h"
#include "tests/support/files.h"
#include "tests/support/items.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(midi_capture)

struct Logged {
    explicit Logged(std::string_view device)
        : unit(sim::makeSimulator(device)),
          port(capturing(std::make_unique<sim::SimulatedPort>(*unit), std::make_shared<Capture>(file, nullptr))) {}

    void ask(std::string_view hex) const {
        port->send(fromHex(hex).value());
        while (!port->receive(std::chrono::seconds(2)).empty()) {
        }
    }
    std::string text() const { return std::string(asText(readFile(file))); }

    TemporaryFolder folder;
    Path file = folder / "midi.log";
    std::unique_ptr<sim::Simulator> unit;
    std::unique_ptr<Port> port;
};

Contents contentsOf(std::string_view text) {
    return collect([&](Reading& reading) { readItems(asBytes(text), reading); });
}

BOOST_AUTO_TEST_CASE(each_line_is_in_the_file_while_the_port_is_open) {
    const Logged logged("vtx");
    logged.ask("F0 42 30 00 01 34 12 F7");
    BOOST_TEST(
        logged.text().ends_with("\n0.000000 > F0 42 30 00 01 34 12 F7\n0.006760 < F0 42 30 00 01 34 42 00 00 F7\n"));
    BOOST_TEST(mentions(contentsOf(logged.text()).holds, "2 messages"));
}

BOOST_AUTO_TEST_CASE(a_dump_in_pieces_is_read_whole_with_the_slot_that_was_asked_for) {
    const Logged logged("axefx");
    logged.unit->setFaults({.split = 1, .interleave = 1, .realTime = 1});
    logged.ask("F0 00 01 74 01 03 00 0C 12 F7");
    const Contents contents = contentsOf(logged.text());
    BOOST_TEST_REQUIRE(contents.items.size() == 1U);
    BOOST_TEST(contents.problems.empty());
    BOOST_TEST((contents.items[0].dump == logged.unit->dump(Slot{Area::User, 300})));
}

BOOST_AUTO_TEST_CASE(a_capture_that_breaks_off_anywhere_keeps_the_dumps_before) {
    const Logged logged("vtx");
    logged.ask("F0 42 30 00 01 34 1C 00 00 F7");
    const std::size_t first = logged.text().size();
    logged.ask("F0 42 30 00 01 34 1C 00 01 F7");
    const std::string text = logged.text();
    for (std::size_t size = first; size + 1 < text.size(); ++size) {
        const Contents contents = contentsOf(text.substr(0, size));
        BOOST_TEST(contents.items.size() == 1U);
        BOOST_TEST((contents.problems.empty() || mentions(contents.problems[0].message, "cut off")));
    }
}

BOOST_AUTO_TEST_CASE(an_error_of_the_port_is_noted) {
    const Logged logged("vtx");
    logged.unit->setFaults({.unplugAfter = 3});
    BOOST_TEST(mentions(errorOf([&] { logged.ask("F0 42 30 00 01 34 12 F7"); }), "gone"));
    BOOST_TEST(mentions(logged.text(), "\n# error: the MIDI port is gone"));
}

BOOST_AUTO_TEST_CASE(a_log_replaces_only_another_log) {
    const TemporaryFolder folder;
    const Bytes dump = samplePatch("vtx", "Keep").dump;
    const Path patch = folder.write("gig.syx", dump);
    BOOST_TEST(mentions(errorOf([&] { const Capture capture(patch, nullptr); }), "no MIDI capture"));
    BOOST_TEST((readFile(patch) == dump));
    Capture(folder / "log", nullptr).note("first");
    Capture(folder / "log", nullptr).note("second");
    BOOST_TEST(!mentions(asText(readFile(folder / "log")), "first"));
    BOOST_TEST(mentions(errorOf([&] { const Capture capture(folder / "none/log", nullptr); }), "cannot be written"));
}

BOOST_AUTO_TEST_CASE(bad_lines_and_newer_versions_are_named) {
    const Contents contents = contentsOf("# Patchkeep MIDI capture 1\r\n1 < F0 ZZ\r\nsoon > F0\r\nhello\r\n");
    BOOST_TEST_REQUIRE(contents.problems.size() == 3U);
    BOOST_TEST(contents.problems[1].message == "line 3 does not start with a time in seconds");
    BOOST_TEST(mentions(contentsOf("# Patchkeep MIDI capture 2\n").problems.at(0).message, "newer"));
    BOOST_TEST(mentions(contentsOf("# Patchkeep MIDI capture: gig\n").problems.at(0).message, "should read"));
}

BOOST_AUTO_TEST_SUITE_END()
