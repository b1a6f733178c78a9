#include "tests/contract/pebble/pebble.h"

#include <boost/test/unit_test.hpp>

#include "core/devices/registry.h"
#include "storage/search.h"
#include "tests/contract/device_contract.h"
#include "tests/support/files.h"
#include "tests/support/items.h"
#include "ui/actions/editing.h"
#include "ui/actions/import.h"
#include "ui/actions/sync.h"

using namespace patchkeep;
using namespace patchkeep::test;

namespace {

using PebbleMemory = std::map<int, Bytes>;

// The pedal at the end of a cable: it keeps each dump as it came, by its slot byte.
class PebbleUnit final : public Port {
public:
    explicit PebbleUnit(PebbleMemory& memory) : memory_(memory) {}

    void send(ByteView message) override {
        if (!startsWith(message, {0xF0, 0x7D, 0x50})) {
            return;
        }
        if (message[3] == pebble::Hello) {
            append(outgoing_, {0xF0, 0x7D, 0x50, pebble::HereIAm, pebble::editBuffer, 0xF7});
        } else if (message[3] == pebble::Request) {
            append(outgoing_, memory_.at(message[4]));
        } else if (message[3] == pebble::Dump) {
            memory_[message[4]] = toBytes(message);
        }
    }

    Bytes receive(Duration timeout) override {
        now_ += outgoing_.empty() ? timeout : wireTime(outgoing_.size());
        return std::exchange(outgoing_, {});
    }

    Duration now() const override { return now_; }

private:
    PebbleMemory& memory_;
    Bytes outgoing_;
    Duration now_{};
};

struct WithPebble {
    WithPebble() { registerDevice(pebble::device()); }

    TemporaryFolder folder;
    Catalog catalog{folder / "catalog.db"};
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(made_up_device, WithPebble)

BOOST_AUTO_TEST_CASE(keeps_the_contract) {
    checkContract(pebble::device(), {samplePatch("pebble", "Rock", {"preamp.grit=19.9"}, 1),
                                     samplePatch("pebble", "Sand", {"echo.on=On"}, 2), samplePatch("pebble", "Loose")});
}

BOOST_AUTO_TEST_CASE(is_searched_by_role_edited_and_compared) {
    importBytes(catalog, "rock", samplePatch("pebble", "Rock", {"preamp.voice=Flint", "echo.length=450"}).dump);
    BOOST_TEST(search(catalog, "device:pebble amp.model~flint delay.time>0.4s").size() == 1U);
    const EditOutcome outcome = applyEdits(catalog, PatchId{1}, {{"echo.length", "300"}});
    BOOST_TEST(diffLine(outcome.differences.at(0)) == "Echo  Length  450 ms -> 300 ms");
    BOOST_TEST(search(catalog, "delay.time>0.4s").empty());
}

BOOST_AUTO_TEST_CASE(is_detected_pulled_and_pushed_with_a_backup) {
    PebbleMemory memory{{pebble::editBuffer, samplePatch("pebble", "Playing").dump}};
    for (int slot = 0; slot < pebble::slotCount; ++slot) {
        memory[slot] = samplePatch("pebble", fmt::format("Stone {}", slot), {}, slot).dump;
    }
    const PebbleMemory before = memory;
    Connection connection(std::make_unique<PebbleUnit>(memory), {.name = "Pedalboard"});
    BOOST_TEST(connection.identity().device->id() == "pebble");
    BOOST_TEST(pullToCatalog(catalog, connection).added == 4U);
    const PushResult pushed =
        pushToUnit(catalog, connection, {{samplePatch("pebble", "New", {"preamp.grit=1"})}}, "P3");
    BOOST_TEST(pushed.isComplete());
    BOOST_TEST(onlyItem(memory[2]).patch.name == "New");
    BOOST_TEST(pushToUnit(catalog, connection, pushSourceOf(catalog, pushed.backup.value()), "").isComplete());
    BOOST_TEST((memory == before));
}

BOOST_AUTO_TEST_SUITE_END()
