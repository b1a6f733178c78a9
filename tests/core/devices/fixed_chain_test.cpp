#include "core/devices/draft.h"
#include "core/devices/gnx1/frame.h"
#include "core/devices/packing.h"
#include "core/devices/registry.h"
#include "tests/support/checks.h"
#include "tests/support/edits.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(device_fixed_chain)

std::uint64_t soundOf(const Patch& patch) {
    return patch.device->soundHash(patch);
}

BOOST_AUTO_TEST_CASE(seven_bit_packing_has_two_bit_orders) {
    const Bytes zoom = fromHex("AA 18 90 22 02 38 0C").value();
    BOOST_TEST(toHex(packSevenBit(zoom, LeadBit::Highest), " ") == "50 2A 18 10 22 02 38 0C");
    BOOST_TEST(toHex(unpackSevenBit(fromHex("20 16 37 38 28 06 6D 02").value(), LeadBit::Lowest)) == "1637382806ED02");
}

BOOST_AUTO_TEST_CASE(a_g9_patch_is_the_same_in_a_slot_and_in_the_edit_buffer) {
    const Item stored = samplePatch("g9", "Lead", {"amp_b.gain=77", "delay.time=4000"}, 50);
    const Item buffer = moveItem(stored, std::nullopt);
    BOOST_TEST(toHex(ByteView(stored.dump).first(6)) == "F05200422132");
    BOOST_TEST(stored.dump.size() == 268);
    BOOST_TEST(toHex(ByteView(buffer.dump).first(5)) == "F052004228");
    BOOST_TEST(buffer.dump.size() == 153);
    const Bytes record = unpackSevenBit(ByteView(buffer.dump).subspan(5, 147), LeadBit::Highest);
    BOOST_TEST(asText(record).substr(65, 8) == "Lead    ");
    BOOST_TEST(record[46] == 77);
    BOOST_TEST(soundOf(onlyItem(buffer.dump).patch) == soundOf(stored.patch));
}

BOOST_AUTO_TEST_CASE(g9_padding_and_channel_are_kept_and_are_not_heard) {
    const Item plain = samplePatch("g9", "Lead");
    Bytes record = unpackSevenBit(ByteView(plain.dump).subspan(5, 147), LeadBit::Highest);
    std::fill_n(record.begin() + 39, 5, 0xFF);
    Bytes dump = fromHex("F0 52 05 42 28").value();
    append(dump, packSevenBit(record, LeadBit::Highest));
    append(dump, {0xF7});
    const Patch padded = onlyItem(dump).patch;
    BOOST_TEST((makeItem(padded).dump == dump));
    BOOST_TEST(soundOf(padded) == soundOf(plain.patch));
}

BOOST_AUTO_TEST_CASE(a_vox_program_has_a_sixteen_bit_time_and_a_role_by_type) {
    const Item item = samplePatch("vtx", "Tape", {"pedal2.type=TAPE ECHO", "pedal2.time=749"}, 5);
    BOOST_TEST(toHex(ByteView(item.dump).first(9)) == "F042300001344C0005");
    const Bytes record = unpackSevenBit(ByteView(item.dump).subspan(9, 71), LeadBit::Lowest);
    BOOST_TEST(toHex(ByteView(record).subspan(39, 3)) == "05ED02");
    BOOST_TEST(roleNames(item.patch.block("pedal2")->role()) == "delay");
    BOOST_TEST(moveItem(item, std::nullopt).dump.size() == 79);
}

BOOST_AUTO_TEST_CASE(vox_custom_settings_are_a_model_with_a_slot) {
    const Item custom = buildItem({.device = "vtx", .kind = "model", .slot = "custom2"});
    BOOST_TEST(toHex(ByteView(custom.dump).subspan(6, 3)) == "650001");
    BOOST_TEST(kindNames(onlyItem(custom.dump).patch.kind) == "model");
    BOOST_TEST(says(errorOf([&] { moveItem(custom, std::nullopt); }), "need a slot"));
}

BOOST_AUTO_TEST_CASE(gnx1_frames_and_numbers) {
    BOOST_TEST(toHex(gnx1::writeFrame(gnx1::anyChannel, gnx1::WhoIsThere, Bytes{1, 0, 0})) ==
               "F00000107E7F010001000011F7");
    Bytes numbers;
    for (const int value : {127, 128, 256}) {
        gnx1::appendNumber(numbers, value);
    }
    BOOST_TEST(toHex(numbers, " ") == "7F 81 80 82 01 00");
}

BOOST_AUTO_TEST_CASE(a_gnx1_patch_is_nine_messages_or_the_middle_seven) {
    const Item item = samplePatch("gnx1", "LEAD", {}, 5);
    const auto messages = splitMessages(item.dump);
    Bytes codes;
    std::ranges::transform(messages, std::back_inserter(codes), [](ByteView each) { return each[gnx1::codeOffset]; });
    BOOST_TEST(toHex(codes, " ") == "21 24 2A 2A 2A 2A 26 28 22");
    const Bytes seven(messages[1].begin(), messages[7].end());
    const Patch nameless = onlyItem(seven).patch;
    BOOST_TEST(nameless.name == "");
    BOOST_TEST(soundOf(nameless) == soundOf(item.patch));
    BOOST_TEST((makeItem(withValues(nameless, {"name=LEAD"})).dump == item.dump));
    for (const std::size_t lone : {1, 6}) {
        BOOST_TEST(says(warningsOf(onlyItem(messages[lone])), "incomplete"));
    }
    BOOST_TEST(kindNames(onlyItem(messages[2]).patch.kind) == "model");
}

BOOST_AUTO_TEST_CASE(live_gnx1_pedal_positions_are_not_heard) {
    const Patch patch = samplePatch("gnx1", "A", {"pedal.target1=delay.level"}).patch;
    BOOST_TEST(soundOf(withValues(patch, {"wah.pedal=9", "delay.level=9", "control.volume_pre=9"})) == soundOf(patch));
    BOOST_TEST(soundOf(withValues(patch, {"delay.feedback=9"})) != soundOf(patch));
}

BOOST_AUTO_TEST_SUITE_END()
