#include <boost/test/unit_test.hpp>

#include "tests/support/items.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(dump_reader)

BOOST_AUTO_TEST_CASE(finds_each_device_in_a_mix_and_keeps_the_order) {
    Bytes mix;
    for (const std::string& device : patchDevices()) {
        append(mix, samplePatch(device, "Mixed", {gainKey(device) + "=5"}, 3).dump);
    }
    const Contents contents = readSysex(mix);
    BOOST_TEST(contents.problems.empty());
    BOOST_TEST_REQUIRE(contents.items.size() == patchDevices().size());
    for (std::size_t index = 0; index < contents.items.size(); ++index) {
        const Patch& patch = contents.items[index].patch;
        BOOST_TEST(patch.device->id() == patchDevices()[index]);
        BOOST_TEST(patch.name == "Mixed");
        BOOST_TEST(patch.slot.value().index == 3);
        BOOST_TEST(shownValue(patch, gainKey(patch.device->id())).starts_with("5"));
    }
}

BOOST_AUTO_TEST_SUITE_END()
