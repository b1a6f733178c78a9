#include <boost/test/unit_test.hpp>

#include "tests/simulators/suite/talk.h"
#include "tests/support/items.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(simulator_cable)

const Bytes readA2{0xF0, 0x42, 0x30, 0x00, 0x01, 0x34, 0x1C, 0x00, 0x01, 0xF7};
constexpr Slot slotA2{Area::User, 1};

BOOST_AUTO_TEST_CASE(an_answer_takes_the_wire_time_of_both_messages) {
    Bench bench("vtx");
    bench.port.send(readA2);
    BOOST_TEST((bench.port.receive(std::chrono::seconds(1)) == bench.unit->dump(slotA2)));
    BOOST_TEST(bench.port.now().count() == (10 + 81) * 320 + 1000);
    BOOST_TEST(bench.port.leastTime().count() == bench.port.now().count());
    BOOST_TEST(bench.unit->log().at(0).end.count() == 3200);
}

BOOST_AUTO_TEST_CASE(splits_and_real_time_bytes_lose_nothing) {
    Bench bench("vtx");
    bench.unit->setFaults({.split = 1, .interleave = 1, .realTime = 1});
    Bytes heard = bench.ask(readA2);
    BOOST_TEST(std::erase_if(heard, [](Byte byte) { return byte >= 0xF8; }) == 3U);
    Bytes expected = bench.unit->chatter();
    append(expected, bench.unit->dump(slotA2));
    BOOST_TEST((heard == expected));
}

BOOST_AUTO_TEST_CASE(faults_follow_their_seed_and_stop_at_the_limit) {
    const auto run = [](std::uint32_t seed) {
        Bench bench("vtx");
        bench.unit->setFaults({.seed = seed, .lose = 0.3, .corrupt = 0.3, .limit = 4});
        Bytes heard;
        for (int round = 0; round < 30; ++round) {
            append(heard, bench.ask(readA2));
        }
        BOOST_TEST(bench.unit->faultCount() == 4);
        BOOST_TEST((bench.ask(readA2) == bench.unit->dump(slotA2)));
        return heard;
    };
    BOOST_TEST((run(1) == run(1)));
    BOOST_TEST((run(1) != run(2)));
}

BOOST_AUTO_TEST_CASE(a_late_answer_comes_after_all) {
    Bench bench("vtx");
    bench.unit->setFaults({.late = 1});
    BOOST_TEST(bench.ask(readA2).empty());
    BOOST_TEST(bench.listen(std::chrono::seconds(5)).size() == 81U);
}

BOOST_AUTO_TEST_CASE(a_forgotten_write_is_acknowledged) {
    Bench bench("vtx");
    const Bytes before = bench.unit->content(slotA2);
    bench.unit->setFaults({.forgetWrite = 1});
    BOOST_TEST(toHex(bench.ask(samplePatch("vtx", "New", {}, 1).dump)) == hexOf("F0 42 30 00 01 34 23 F7"));
    BOOST_TEST((bench.unit->content(slotA2) == before));
}

BOOST_AUTO_TEST_CASE(silence_and_unplugging_strike_inside_a_message) {
    Bench bench("vtx");
    bench.unit->setFaults({.silentAfter = 30});
    BOOST_TEST(bench.ask(readA2).size() == 20U);
    BOOST_TEST(bench.ask(readA2).empty());

    bench.unit->setFaults({.unplugAfter = 105});
    BOOST_TEST(mentions(errorOf([&] { bench.ask(readA2); }), "gone"));
    BOOST_TEST(mentions(errorOf([&] { bench.port.send(readA2); }), "gone"));
    bench.port.replug();
    BOOST_TEST(bench.ask(readA2).size() == 81U);
}

BOOST_AUTO_TEST_SUITE_END()
