#include <boost/test/unit_test.hpp>

#include "core/midi/sysex.h"
#include "tests/simulators/suite/talk.h"
#include "tests/support/files.h"

using namespace patchkeep;
using namespace patchkeep::test;

// The simulators are worth as much as their likeness to real units, so they are held to the captures.
BOOST_AUTO_TEST_SUITE(corpus_simulators)

BOOST_AUTO_TEST_CASE(a_vtx_answers_tone_room_as_the_real_amp_did) {
    const Bytes session = corpusFile("vtx/vt20x_session_both_directions.syx");
    Bench bench("vtx");
    bench.unit->selectOnPanel({Area::User, 2});
    bench.listen(std::chrono::seconds(1));
    BOOST_TEST(bench.unit->load(session) == 13U);
    const auto messages = splitMessages(session);
    for (std::size_t index = 0; index < messages.size(); index += 2) {
        BOOST_TEST(toHex(bench.ask(messages[index])) == toHex(messages[index + 1]));
    }
}

BOOST_AUTO_TEST_CASE(a_g9_drives_a_bulk_write_as_the_real_unit_did) {
    const Bytes session = corpusFile("g9/session/bulk_write_session.syx");
    Bench bench("g9", {.alwaysArmed = true});
    const auto messages = splitMessages(session);
    for (std::size_t index = 2; index < messages.size(); index += 2) {
        BOOST_TEST(toHex(bench.ask(messages[index])) == toHex(messages[index + 1]));
    }
    const Bytes bank = corpusFile("g9/session/bank_100_from_editor.syx");
    BOOST_TEST(sameBytes(ByteView(bench.unit->state()).first(bank.size()), bank));
}

BOOST_AUTO_TEST_CASE(a_gnx1_answers_genedit_as_the_real_unit_did) {
    const Bytes answers = corpusFile("gnx1/wire/open_user06_unit.syx");
    const Bytes requests = corpusFile("gnx1/wire/open_user06_host.syx");
    Bench bench("gnx1", {.channel = answers[4]});
    BOOST_TEST(bench.unit->load(answers) == 1U);
    Bytes heard;
    for (const ByteView request : splitMessages(requests)) {
        append(heard, bench.ask(request, std::chrono::milliseconds(request[6] == 0x20 ? 100 : 2000)));
    }
    BOOST_TEST(toHex(heard) == toHex(answers));
}

BOOST_AUTO_TEST_CASE(real_banks_come_back_byte_for_byte) {
    const Bytes bank = corpusFile("axefx/ultra_bank_b.syx");
    Bench ultra("axefx", {.olderFirmware = true});
    BOOST_TEST(ultra.unit->load(bank) == 128U);
    BOOST_TEST((ultra.ask(*fromHex("F0 00 00 7D 01 03 03 00 00 F7"), std::chrono::seconds(90)) == bank));

    const Bytes presets = corpusFile("axefx2/banks/9b_A.syx");
    Bench second("axefx2");
    BOOST_TEST(second.unit->load(presets) == 128U);
    BOOST_TEST((second.ask(*fromHex("F0 00 01 74 03 1C 00 1A F7"), std::chrono::seconds(300)) == presets));
}

BOOST_AUTO_TEST_SUITE_END()
