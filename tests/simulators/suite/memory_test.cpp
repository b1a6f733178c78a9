#include <boost/test/unit_test.hpp>
#include <set>

#include "tests/simulators/simulator.h"
#include "tests/support/items.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(simulator_memory)

BOOST_AUTO_TEST_CASE(the_product_reads_what_each_unit_starts_with) {
    for (const std::string& device : sim::simulatorNames()) {
        const auto unit = sim::makeSimulator(device);
        for (const Area area : {Area::User, Area::Factory, Area::Custom, Area::Amp, Area::Cab, Area::Scratch}) {
            const auto slots = unit->slots(area);
            for (std::size_t index = 0; index < slots.size(); index += 1 + slots.size() / 50 * 7) {
                const Bytes dump = unit->dump(slots[index]);
                if (dump.empty()) {
                    continue;
                }
                const Item item = onlyItem(dump);
                BOOST_TEST_CONTEXT(device << " " << areaNames(area) << " " << index) {
                    BOOST_TEST((item.patch.slot == slots[index]));
                    BOOST_TEST(item.patch.name == unit->name(slots[index]));
                    BOOST_TEST_REQUIRE(join(warningsOf(item), "; ") == "");
                }
            }
        }
    }
}

BOOST_AUTO_TEST_CASE(no_two_user_slots_start_alike) {
    for (const std::string& device : patchDevices()) {
        const auto unit = sim::makeSimulator(device);
        std::set<std::string> names;
        for (const Slot slot : unit->slots(Area::User)) {
            BOOST_TEST(names.insert(unit->name(slot)).second);
        }
    }
}

BOOST_AUTO_TEST_CASE(a_unit_loads_what_the_product_encodes) {
    for (const std::string& device : sim::simulatorNames()) {
        const auto unit = sim::makeSimulator(device);
        const Item item = samplePatch(device, "Mine", {gainKey(device) + "=5"}, 5);
        BOOST_TEST(unit->load(item.dump) == 1U);
        const Item held = onlyItem(unit->dump(Slot{Area::User, 5}));
        BOOST_TEST(held.patch.name == "Mine");
        BOOST_TEST((held.patch.blocks == item.patch.blocks));
    }
}

BOOST_AUTO_TEST_CASE(a_saved_state_keeps_unsaved_edits) {
    for (const std::string device : {"vtx", "g9", "gnx1", "axefx"}) {
        const auto unit = sim::makeSimulator(device);
        unit->selectOnPanel({Area::User, 3});
        unit->turnKnob();
        BOOST_TEST((unit->content(std::nullopt) != unit->content(unit->selected())));
        const auto other = sim::makeSimulator(device);
        BOOST_TEST(other->load(unit->state()) == unit->slots(Area::User).size() + 1);
        BOOST_TEST((other->content(std::nullopt) == unit->content(std::nullopt)));
    }
}

BOOST_AUTO_TEST_SUITE_END()
