#include <boost/test/unit_test.hpp>

#include "core/devices/other/protocol.h"
#include "tests/sync/rig.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(link_and_raw)

namespace {

Bytes rolandMessage(std::size_t size) {
    Bytes message(size, 0x11);
    message[0] = sysexStart;
    message[1] = 0x41;
    message.back() = sysexEnd;
    return message;
}

Listener expecting(const Bytes& wanted) {
    return [wanted](ByteView message) { return sameBytes(message, wanted) ? Heard::All : Heard::Unrelated; };
}

}  // namespace

BOOST_AUTO_TEST_CASE(a_reply_split_at_any_offset_with_clock_in_it_is_the_same) {
    const Bytes reply = rolandMessage(40);
    for (std::ptrdiff_t cut = 0; cut <= std::ssize(reply); ++cut) {
        ScriptedPort port;
        Link link(port);
        port.deliver({reply.begin(), reply.begin() + cut}, 1ms);
        port.deliver({0xF8, 0xFE}, 2ms);
        port.deliver({reply.begin() + cut, reply.end()}, 3ms);
        BOOST_TEST(link.listen(expecting(reply), 1s));
    }
}

BOOST_AUTO_TEST_CASE(a_time_out_counts_silence_and_not_the_length_of_the_reply) {
    ScriptedPort port;
    Link link(port);
    const Bytes reply = rolandMessage(18108);
    for (std::size_t at = 0; at < reply.size(); at += 1024) {
        port.deliver(toBytes(ByteView(reply).subspan(at, std::min<std::size_t>(1024, reply.size() - at))),
                     wireTime(at + 1024));
    }
    BOOST_TEST(link.listen(expecting(reply), 1s));
    BOOST_CHECK(port.now() > 5s);
}

BOOST_AUTO_TEST_CASE(clock_and_unrelated_messages_do_not_put_off_a_time_out) {
    ScriptedPort port;
    Link link(port);
    for (int tick = 0; tick < 600; ++tick) {
        port.deliver({0x01, sysexEnd, sysexStart, 0x7D, 0xF8}, tick * 100ms);
    }
    BOOST_TEST(!link.listen(expecting(rolandMessage(8)), 1s));
    BOOST_CHECK(port.now() < 1500ms);
}

BOOST_AUTO_TEST_CASE(silence_starts_when_the_request_has_left_the_cable) {
    ScriptedPort port;
    Link link(port);
    port.deliver(rolandMessage(8), 2900ms);
    BOOST_TEST(link.ask(rolandMessage(6250), expecting(rolandMessage(8)), 1s));
}

BOOST_AUTO_TEST_CASE(the_user_can_raise_every_time_out) {
    ScriptedPort port;
    Link link(port);
    link.setLeastSilence(20s);
    port.deliver(rolandMessage(8), 16s);
    BOOST_TEST(link.ask(rolandMessage(6), expecting(rolandMessage(8)), 1s));
}

BOOST_AUTO_TEST_CASE(raw_messages_keep_their_gap_and_the_last_leaves_before_the_return) {
    ScriptedPort port;
    Link link(port);
    Bytes messages = rolandMessage(3125);
    append(messages, rolandMessage(3125));
    BOOST_TEST(other::send(link, messages, 30ms) == 2U);
    BOOST_CHECK(port.sentAt == (std::vector<Duration>{0ms, 1030ms}));
    BOOST_CHECK(port.now() >= 2030ms);
}

BOOST_AUTO_TEST_CASE(an_oversized_message_is_refused_before_any_is_sent) {
    ScriptedPort port;
    port.sizeLimit = 16000;
    Link link(port);
    Bytes messages = rolandMessage(10);
    append(messages, rolandMessage(16001));
    BOOST_TEST(mentions(errorOf([&] { other::send(link, messages, 0ms); }), "16,001 bytes is too large"));
    BOOST_TEST(port.sent.empty());
}

BOOST_AUTO_TEST_CASE(firmware_and_unknown_commands_of_the_five_devices_are_never_forwarded) {
    for (const char* command :
         {"F0 52 00 42 01 F7", "F0 00 01 74 03 34 32 F7", "F0 00 01 74 07 7D 00 7F F7", "F0 00 01 74 01 20 00 F7",
          "F0 00 00 10 00 56 0E 00 01 49 F7", "F0 42 30 00 01 34 7A F7"}) {
        ScriptedPort port;
        Link link(port);
        Bytes messages = rolandMessage(10);
        append(messages, hexBytes(command));
        BOOST_TEST(mentions(errorOf([&] { other::send(link, messages, 0ms); }), "never forwarded"), command);
        BOOST_TEST(port.sent.empty());
    }
}

BOOST_AUTO_TEST_CASE(a_recording_takes_every_message_and_ends_despite_clock) {
    ScriptedPort port;
    Link link(port);
    Bytes expected;
    for (int index = 0; index < 5; ++index) {
        port.deliver(rolandMessage(20 + index), 10s + index * 1500ms);
        append(expected, rolandMessage(20 + index));
    }
    for (int tick = 0; tick < 3000; ++tick) {
        port.deliver({0xF8}, tick * 20ms);
    }
    BOOST_TEST(other::record(link, {}, 45s) == expected);
    BOOST_CHECK(port.now() < 19s);
}

BOOST_AUTO_TEST_CASE(a_recording_reports_a_message_that_never_ends) {
    ScriptedPort port;
    Link link(port);
    port.deliver(rolandMessage(20), 1s);
    port.deliver({sysexStart, 0x41, 1, 2}, 2s);
    const Contents contents = readSysex(other::record(link, {}, 45s));
    BOOST_TEST(contents.items.size() == 1U);
    BOOST_TEST(contents.problems.size() == 1U);
}

BOOST_AUTO_TEST_CASE(a_cable_looped_back_is_no_unit) {
    ScriptedPort port;
    port.onSend = [&](const Bytes& message) { port.deliver(message); };
    BOOST_CHECK_THROW(Unit(port, {}), NoUnit);
    BOOST_CHECK(port.now() < 5s);
}

BOOST_AUTO_TEST_SUITE_END()
