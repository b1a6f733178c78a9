#include "core/midi/sysex.h"

#include "tests/support/checks.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(midi_sysex)

// Each message as "offset:hex", from a stream that comes in two pieces.
std::string assembled(std::string_view hex, std::size_t cut = 0, std::size_t limit = SIZE_MAX) {
    const Bytes stream = fromHex(hex).value();
    Strings messages;
    SysexAssembler assembler(
        [&](const Message& message) { messages.push_back(fmt::format("{}:{}", message.offset, toHex(message.bytes))); },
        {}, limit);
    assembler.feed(ByteView(stream).first(cut));
    assembler.feed(ByteView(stream).subspan(cut));
    assembler.finish();
    return join(messages, " ");
}

BOOST_AUTO_TEST_CASE(a_stream_split_anywhere_gives_the_same_messages) {
    for (std::size_t cut = 0; cut <= 14; ++cut) {
        BOOST_TEST(assembled("C0 05 F0 01 F8 02 FE F7 F8 F0 03 F7 90 40", cut) == "2:F00102F7 9:F003F7");
    }
}

BOOST_AUTO_TEST_CASE(a_status_byte_the_end_or_the_limit_cuts_a_message_off) {
    BOOST_TEST(assembled("F0 01 F0 02 F7 F0 03 90 40 F7 F0 04") == "0:F001 2:F002F7 5:F003 10:F004");
    const std::string limited = assembled("F0 01 02 03 04 05 06 F7 F0 07 F7", 6, 4);
    BOOST_TEST(limited.starts_with("0:F00102"));
    BOOST_TEST(!mentions(limited, "06F7"));
    BOOST_TEST(limited.ends_with(" 8:F007F7"));
}

BOOST_AUTO_TEST_CASE(what_lies_between_messages_is_handed_on) {
    Bytes between;
    SysexAssembler assembler([](const Message&) {}, [&](ByteView bytes, std::size_t) { append(between, bytes); });
    assembler.feed(fromHex("C0 05 F0 01 F7 F8 B0 00 01 F0").value());
    BOOST_TEST(toHex(between) == "C005B00001");
    BOOST_TEST(assembler.isInsideMessage());
}

BOOST_AUTO_TEST_CASE(splitting_takes_whole_messages_only) {
    const Bytes two = fromHex("F0 41 F7 F0 00 7F 7F F7").value();
    BOOST_TEST(splitMessages(two).size() == 2);
    BOOST_TEST(manufacturerOf(splitMessages(two).at(0)) == "Roland");
    BOOST_TEST(says(manufacturerOf(splitMessages(two).at(1)), "7F"));
    for (const std::string_view bad : {"F0 41", "00 F0 41 F7", "F0 41 80 F7", "F0 41 F7 F7"}) {
        BOOST_CHECK_THROW(splitMessages(fromHex(bad).value()), Error);
    }
}

BOOST_AUTO_TEST_SUITE_END()
