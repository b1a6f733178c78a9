#include <boost/test/unit_test.hpp>

#include "tests/formats/files.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(midi_file)

Bytes event(int status, ByteView data) {
    Bytes bytes = bytesOf({0, status, 0x80 | static_cast<int>(data.size() >> 7), static_cast<int>(data.size() & 0x7F)});
    append(bytes, data);
    return bytes;
}

Bytes fileOf(const std::vector<std::vector<Bytes>>& tracks) {
    Bytes file = bytesOf({'M', 'T', 'h', 'd', 0, 0, 0, 6, 0, 1, 0, static_cast<int>(tracks.size()), 0, 96});
    for (const std::vector<Bytes>& events : tracks) {
        Bytes track;
        for (const Bytes& each : events) {
            append(track, each);
        }
        append(track, {0, 0xFF, 0x2F, 0});
        append(file, asBytes("MTrk"));
        appendBigEndian(file, track.size(), 4);
        append(file, track);
    }
    return file;
}

Bytes behindMacHeader(ByteView data) {
    Bytes file = bytesOf({0, 4, 'B', 'a', 'n', 'k'});
    file.resize(83);
    appendBigEndian(file, data.size(), 4);
    file.resize(128);
    append(file, data);
    file.resize((file.size() + 127) / 128 * 128);
    return file;
}

BOOST_AUTO_TEST_CASE(every_device_reads_back) {
    std::vector<Item> items;
    for (const std::string& device : patchDevices()) {
        items.push_back(samplePatch(device, "Lead", {}, 3));
    }
    BOOST_TEST((dumpsOf(itemsIn(writeAs("mid", items).bytes)) == dumpsOf(items)));
}

BOOST_AUTO_TEST_CASE(the_next_message_waits_for_the_cable) {
    const Item patch = samplePatch("g9", "Lead", {}, 0);
    const Bytes file = writeAs("mid", {patch, patch}).bytes;
    // 268 bytes take 85 ms, and 50 more make 135: 81 07.
    BOOST_TEST(mentions(asText(file), "\xF7\x81\x07\xF0"));
}

BOOST_AUTO_TEST_CASE(continuations_are_joined_wherever_a_dump_is_split) {
    const Bytes dump = samplePatch("vtx", "Lead").dump;
    const Bytes notes = bytesOf({0, 0x90, 60, 100, 5, 62, 100, 0, 0xC0, 3, 0, 4, 0, 0xFF, 1, 2, 0xF0, 0xF7});
    for (std::size_t cut = 1; cut < dump.size(); ++cut) {
        const Bytes file = fileOf({{notes, event(0xF0, ByteView(dump).subspan(1, cut - 1)), notes,
                                    event(0xF7, ByteView(dump).subspan(cut))}});
        BOOST_TEST((dumpsOf(itemsIn(file)) == dump));
    }
}

BOOST_AUTO_TEST_CASE(all_tracks_and_escaped_messages_are_read) {
    const std::vector<Item> items{samplePatch("vtx", "One"), samplePatch("g9", "Two"), samplePatch("vtx", "Three")};
    const Bytes file = fileOf({{},
                               {event(0xF0, ByteView(items[0].dump).subspan(1))},
                               {event(0xF7, items[1].dump), event(0xF0, items[2].dump)}});
    BOOST_TEST((dumpsOf(itemsIn(file)) == dumpsOf(items)));
    Bytes wrapped = toBytes(asBytes("RIFFsizeRMIDdatasize"));
    append(wrapped, file);
    BOOST_TEST((dumpsOf(itemsIn(wrapped)) == dumpsOf(items)));
}

BOOST_AUTO_TEST_CASE(a_damaged_track_does_not_stop_the_next) {
    const Bytes dump = samplePatch("vtx", "Lead").dump;
    const Contents contents =
        readAny(fileOf({{bytesOf({0, 60, 100})}, {event(0xF0, ByteView(dump).subspan(1, 40))}, {event(0xF7, dump)}}));
    BOOST_TEST(contents.items.size() == 1U);
    BOOST_TEST(problemsOf(contents) ==
               "track 1 cannot be read further (it has an event without a status) at byte 22\n"
               "program \"Lead\" is cut off at byte 38");
}

BOOST_AUTO_TEST_CASE(a_file_that_is_cut_anywhere_says_so) {
    const Bytes file = writeAs("mid", {samplePatch("vtx", "Lead")}).bytes;
    for (std::size_t size = 5; size < file.size(); ++size) {
        BOOST_TEST(!readAny(ByteView(file).first(size)).problems.empty(), size);
    }
}

BOOST_AUTO_TEST_CASE(a_song_is_no_loss) {
    const Contents contents = readAny(fileOf({{bytesOf({0, 0x90, 60, 100})}}));
    BOOST_TEST(contents.problems.empty());
    BOOST_TEST(contents.holds == "it is a MIDI file with no SysEx in it");
}

BOOST_AUTO_TEST_CASE(a_mac_header_may_come_before_any_format) {
    const Item patch = samplePatch("vtx", "Lead");
    for (const char* format : {"syx", "mid", "json"}) {
        BOOST_TEST((dumpsOf(itemsIn(behindMacHeader(writeAs(format, {patch}).bytes))) == patch.dump), format);
    }
    Bytes cut = behindMacHeader(dumpsOf({patch, patch}));
    cut.resize(128 + patch.dump.size());
    BOOST_TEST(mentions(problemsOf(readAny(cut)), "cut off"));
}

BOOST_AUTO_TEST_CASE(junk_clock_and_channel_change_no_sound) {
    const Item patch = samplePatch("vtx", "Lead");
    Bytes file = toBytes(asBytes("saved by some librarian\r\n"));
    for (std::size_t at = 0; at < patch.dump.size(); ++at) {
        append(file, {at == 2 ? 0x35 : patch.dump[at], 0xF8});
    }
    append(file, {0, 0, 0x1A});
    const std::vector<Item> items = itemsIn(file);
    BOOST_REQUIRE(items.size() == 1U);
    BOOST_TEST(patch.patch.device->soundHash(items[0].patch) == patch.patch.device->soundHash(patch.patch));
}

BOOST_AUTO_TEST_SUITE_END()
