#include "core/midi/sysex.h"
#include "tests/support/checks.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(device_damage)

using Messages = std::vector<Bytes>;
// Damages the messages of a patch, and returns the index of the one whose offset should be named.
using Damage = std::function<std::size_t(Messages&)>;

// The second of three patches is damaged. It must be named with its slot and place, and the others read.
void checkDamage(std::string_view device, std::string_view fault, const Damage& damage) {
    const Item victim = samplePatch(device, "Second", {}, 1);
    Messages messages;
    std::ranges::transform(splitMessages(victim.dump), std::back_inserter(messages), toBytes);
    const std::size_t culprit = damage(messages);
    Bytes file = samplePatch(device, "First", {}, 0).dump;
    std::size_t offset = 0;
    for (std::size_t index = 0; index < messages.size(); ++index) {
        offset = index == culprit ? file.size() : offset;
        append(file, messages[index]);
    }
    append(file, samplePatch(device, "Third", {}, 2).dump);

    const Contents contents = readSysex(file);
    BOOST_TEST_INFO_SCOPE(device << ", " << fault);
    BOOST_TEST_REQUIRE(contents.problems.size() == 1);
    const Problem& problem = contents.problems[0];
    BOOST_TEST(says(problem.message, fault));
    BOOST_TEST(says(problem.message, " " + victim.patch.device->slotLabel({Area::User, 1}) + " "));
    BOOST_TEST(says(problem.message, "\"Second\""));
    BOOST_TEST(says(problem.message, "at byte " + withCommas(offset)));
    BOOST_TEST(problem.offset.value() == offset);
    BOOST_TEST_REQUIRE(contents.items.size() == 2);
    BOOST_TEST(contents.items[0].patch.name + contents.items[1].patch.name == "FirstThird");
}

BOOST_AUTO_TEST_CASE(a_wrong_checksum) {
    for (const std::string_view device : {"axefx", "axefx2", "axefx2:xl+", "g9", "gnx1"}) {
        checkDamage(device, "wrong checksum", [](Messages& messages) {
            Bytes& message = messages[messages.size() / 2];
            message[message.size() - 10] ^= 1;
            return messages.size() / 2;
        });
    }
}

BOOST_AUTO_TEST_CASE(a_message_cut_off) {
    for (const std::string& device : patchDevices()) {
        checkDamage(device, "is cut off", [](Messages& messages) {
            Bytes& message = messages[messages.size() / 2];
            message.resize(message.size() - 9);
            return messages.size() / 2;
        });
    }
}

BOOST_AUTO_TEST_CASE(bytes_lost_inside_a_message) {
    for (const std::string_view device : {"axefx", "g9", "vtx"}) {
        checkDamage(device, "bytes instead of", [](Messages& messages) {
            messages[0].erase(messages[0].end() - 9, messages[0].end() - 7);
            return 0;
        });
    }
}

BOOST_AUTO_TEST_CASE(a_message_lost) {
    for (const std::string_view device : {"axefx2", "gnx1"}) {
        checkDamage(device, "is incomplete", [](Messages& messages) {
            messages.erase(messages.begin() + 3);
            return 0;
        });
        checkDamage(device, "is incomplete", [](Messages& messages) {
            messages.resize(3);
            return 0;
        });
    }
}

BOOST_AUTO_TEST_CASE(a_wrong_closing_sum_whose_own_checksum_is_right) {
    checkDamage("axefx2", "in its closing message", [](Messages& messages) {
        messages.back()[6] ^= 1;
        messages.back()[9] ^= 1;
        return messages.size() - 1;
    });
}

BOOST_AUTO_TEST_CASE(a_message_without_its_start) {
    Bytes file = samplePatch("vtx", "Lost").dump;
    file.erase(file.begin());
    append(file, samplePatch("vtx", "Kept").dump);
    const Contents contents = readSysex(file);
    BOOST_TEST(contents.problems.at(0).message == "a message lacks its start at byte 0");
    BOOST_TEST(contents.items.at(0).patch.name == "Kept");
}

BOOST_AUTO_TEST_CASE(no_cut_of_a_dump_passes_in_silence) {
    for (const std::string& device : patchDevices()) {
        const Bytes dump = samplePatch(device, "Cut", {}, 1).dump;
        for (std::size_t size = 1; size < dump.size(); size += size < 40 ? 1 : dump.size() / 40) {
            const Contents contents = readSysex(ByteView(dump).first(size));
            BOOST_TEST((contents.items.empty() && !contents.problems.empty()), device << " cut at " << size);
        }
    }
}

BOOST_AUTO_TEST_CASE(clock_and_requests_are_skipped_and_foreign_messages_kept) {
    const Item item = samplePatch("axefx2", "Noisy");
    Bytes file = fromHex("F0 7E 7F 06 01 F7  F0 41 10 42 12 F7  F0 00 01 74 03 10 F7").value();
    for (const Byte byte : item.dump) {
        append(file, {byte, 0xF8});
    }
    const Contents contents = readSysex(file);
    BOOST_TEST(contents.problems.empty());
    BOOST_TEST_REQUIRE(contents.items.size() == 2);
    BOOST_TEST((contents.items[0].dump == item.dump));
    BOOST_TEST(contents.items[1].patch.name == "Roland");
    BOOST_TEST(toHex(contents.items[1].dump) == "F041104212F7");
    BOOST_TEST(says(readSysex(ByteView(file).first(6)).holds, "and no dump"));
}

BOOST_AUTO_TEST_SUITE_END()
