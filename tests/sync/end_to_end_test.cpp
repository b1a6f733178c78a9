#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

#include "core/midi/rtmidi_port.h"
#include "tests/support/jack.h"
#include "tests/sync/rig.h"

using namespace patchkeep;
using namespace patchkeep::test;

namespace {

// The real program, with no terminal, and patchkeep-sim, on a JACK server of their own.
struct Stage {
    void start(const std::string& device, const Strings& options = {}) {
        Strings command{
            pathText(programPath("patchkeep-sim")), device, "--port", "stand-in", "--fast", "--save", file("unit.syx")};
        command.insert(command.end(), options.begin(), options.end());
        unit.emplace(command);
        unit->awaitOutput("is on the port");
    }

    // Stops the unit, and returns what it held.
    std::unique_ptr<sim::Simulator> stop(const std::string& device) {
        unit->stop();
        BOOST_TEST(!mentions(unit->output(), "broke a rule"), unit->output());
        auto state = sim::makeSimulator(device);
        state->load(readFile(folder / "unit.syx"));
        return state;
    }

    Strings commandOf(Strings words) const {
        words.insert(words.begin(), {pathText(programPath("patchkeep")), "--catalog", file("catalog.db")});
        return words;
    }

    // Returns all that it printed.
    std::string run(const Strings& words, int status = 0) const {
        Background program(commandOf(words));
        const int actual = program.wait();
        BOOST_TEST(actual == status, join(words, " ") << " ended with " << actual << ": " << program.output());
        return program.output();
    }

    std::string file(std::string_view name) const { return pathText(folder / name); }
    std::string write(std::string_view name, ByteView bytes) const { return pathText(folder.write(name, bytes)); }

    TemporaryFolder folder;
    JackServer server;
    std::optional<Background> unit;
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(end_to_end, Stage)

BOOST_AUTO_TEST_CASE(each_device_is_detected_pulled_pushed_and_played) {
    for (const std::string& device : patchDevices()) {
        BOOST_TEST_INFO_SCOPE(device);
        const Rig twin(device);
        start(device);
        BOOST_TEST(nlohmann::json::parse(run({"detect", "--json"})).at(0).at("device") == device);
        run({"pull", "--slots", "#1..#2", "--bank", device, "-o", file("pulled.syx")});
        BOOST_TEST(
            isSameStored(readSysex(readFile(folder / "pulled.syx")).items.at(1).patch, twin.holds(userSlot(2)).patch));
        const std::string patch = write("new.syx", twin.patch("New", 4).dump);
        BOOST_TEST(
            mentions(run({"push", patch, "--slot", "#1", "--yes", "--port", "stand"}), "\"New\" stored and verified"));
        run({"select", "#3", "--device", device});
        run({"audition", patch});
        run({"set", gainKey(device) + "=6", "--device", device});
        const auto state = stop(device);
        BOOST_TEST(state->name(userSlot(1)) == "New");
        BOOST_TEST(state->content(userSlot(2)) == twin.simulator->content(userSlot(2)));
        BOOST_TEST(isSameStored(onlyItem(state->dump(std::nullopt)).patch, twin.patch("New", 6).patch));
    }
}

BOOST_AUTO_TEST_CASE(a_push_needs_a_slot_and_a_yes_and_its_backup_undoes_it) {
    const Rig twin("vtx");
    start("vtx", {"--select", "5", "--edited"});
    const std::string patch = write("new.syx", moveItem(twin.patch("New", 4), userSlot(6)).dump);
    BOOST_TEST(mentions(run({"push", patch, "--yes"}, 2), "--slot"));
    BOOST_TEST(mentions(run({"push", patch, "--slot", "A2"}, 1), "--yes"));
    BOOST_TEST(mentions(run({"push", patch, "--slot", "A2", "--dry-run"}), "with \"New\""));
    BOOST_TEST(nlohmann::json::parse(run({"bank", "list", "--json"})).empty());
    run({"push", patch, "--slot", "A2", "--yes", "--log", file("push.log")});
    BOOST_TEST(mentions(asText(readFile(folder / "push.log")), "F0 42 30 00 01 34 4C 00 01"));
    const std::string backup = nlohmann::json::parse(run({"bank", "list", "--json"})).at(0).at("name");
    run({"push", "bank:" + backup, "--yes"});
    const auto state = stop("vtx");
    twin.simulator->selectOnPanel(userSlot(5));
    twin.simulator->turnKnob();
    BOOST_TEST(state->state() == twin.simulator->state());
}

BOOST_AUTO_TEST_CASE(ctrl_c_leaves_an_exact_report_and_a_second_run_finishes) {
    const Rig twin("axefx");
    Bytes bank;
    for (int index = 0; index < 5; ++index) {
        append(bank, moveItem(twin.patch("New " + std::to_string(index), 4), userSlot(254 + index)).dump);
    }
    start("axefx");
    const Strings push{"push", write("bank.syx", bank), "--yes"};
    Background program(commandOf(push));
    program.awaitOutput("stored and verified");
    BOOST_TEST(program.stop() == 3);
    BOOST_TEST(mentions(program.output(), "\"New 4\" was not written"), program.output());
    BOOST_TEST(mentions(run(push), "\"New 0\" is the same"));
    BOOST_TEST(stop("axefx")->name(userSlot(258)) == "New 4");
}

BOOST_AUTO_TEST_CASE(failures_have_their_exit_status) {
    BOOST_TEST(mentions(run({"pull"}, 1), "MIDI port"));
    start("vtx", {"--forget-write", "1"});
    BOOST_TEST(mentions(run({"push", write("new.syx", Rig("vtx").patch("New", 4).dump), "--slot", "A1", "--yes"}, 1),
                        "still holds"));
    stop("vtx");
    start("vtx", {"--unplug-after", "400"});
    const std::string kept = write("kept.syx", asBytes("an earlier backup"));
    BOOST_TEST(mentions(run({"pull", "--device", "vtx", "-o", kept}, 3), "(incomplete)"));
    BOOST_TEST(asText(readFile(toPath(kept))) == "an earlier backup");
}

BOOST_AUTO_TEST_CASE(raw_data_goes_both_ways_and_an_oversized_message_is_refused) {
    const auto synth = openVirtualPort("", "synth");
    const Bytes dump = hexBytes("F0 41 10 01 F7 F0 41 10 02 F7");
    Background recorder(commandOf({"pull", "--device", "other", "--port", "synth", "--idle", "0.5"}));
    recorder.awaitOutput("Start the dump");
    std::ranges::for_each(splitMessages(dump), [&](ByteView message) { synth->send(message); });
    BOOST_TEST(recorder.wait() == 0, recorder.output());

    Bytes large(17000, 1);
    large.front() = sysexStart;
    large.back() = sysexEnd;
    BOOST_TEST(mentions(run({"push", write("large.syx", large), "--port", "synth", "--yes"}, 1), "too large"));
    run({"push", "1", "--port", "synth", "--gap", "5", "--yes"});
    Bytes heard;
    for (Bytes piece = synth->receive(5s); !piece.empty(); piece = synth->receive(200ms)) {
        append(heard, piece);
    }
    BOOST_TEST(heard == dump);
}

BOOST_AUTO_TEST_SUITE_END()
