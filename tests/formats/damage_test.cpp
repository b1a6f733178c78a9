#include <boost/test/unit_test.hpp>
#include <random>

#include "core/devices/cabs.h"
#include "tests/formats/files.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(damaged_files)

Bytes damaged(Bytes file, std::mt19937& random) {
    constexpr std::size_t head = 4000;
    constexpr std::string_view telling = "{}(),\"\n#-9<\xF0\xF7\xFF";
    for (auto count = random() % 3 + 1; count > 0 && !file.empty(); --count) {
        const std::size_t at = random() % std::min(file.size(), random() % 2 == 0 ? head : 100);
        const auto kind = random() % 8;
        if (kind == 0) {
            file.resize(at);
        } else if (kind < 3) {
            file.erase(file.begin() + static_cast<std::ptrdiff_t>(at));
        } else {
            file[at] = kind < 6 ? telling[random() % telling.size()] : lowByte(random());
        }
    }
    return file;
}

// Field report 16.
BOOST_AUTO_TEST_CASE(each_gives_sound_items_or_a_reason) {
    const Item zoom = samplePatch("g9", "Lead", {}, 1);
    const Item vox = samplePatch("vtx", "Lead");
    const std::string set = writeAs("xex", {moveItem(zoom, Slot{})}).text();
    const std::string onePatch =
        set.substr(0, set.find("</anyType>")) + "</anyType></ArrayOfAnyType></Patchkeep></G9ED_PatchSet>";
    const std::vector<Bytes> files{writeAs("mid", {zoom, vox}).bytes,
                                   writeAs("vtxprog", {vox}).bytes,
                                   writeAs("g9text", {zoom}).bytes,
                                   writeAs("csv", {zoom, vox}).bytes,
                                   writeAs("csv-parameters", {vox}).bytes,
                                   writeAs("wav", {makeCab(usualCabDevice(), {0.5}, "Cab", std::nullopt)}).bytes,
                                   toBytes(asBytes(onePatch)),
                                   toBytes(asBytes(toHex(vox.dump, " ")))};
    std::mt19937 random(16);
    for (const Bytes& file : files) {
        BOOST_REQUIRE(!itemsIn(file).empty());
        for (int round = 0; round < 150; ++round) {
            const Contents contents = readAny(damaged(file, random));
            BOOST_REQUIRE(!contents.items.empty() || !contents.problems.empty() || !contents.holds.empty());
            for (const Item& item : contents.items) {
                BOOST_REQUIRE(item.patch.device->encode(item.patch) == item.dump);
            }
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
