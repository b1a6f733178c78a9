#include <boost/test/unit_test.hpp>

#include "core/devices/gnx1/frame.h"
#include "tests/support/files.h"
#include "tests/sync/rig.h"

using namespace patchkeep;
using namespace patchkeep::test;

// The product talks to recordings of real editors and units. A recording answers only the exact bytes that the editor
// sent.
BOOST_AUTO_TEST_SUITE(corpus_replay)

namespace {

std::vector<Bytes> captured(std::string_view file) {
    const Bytes stream = corpusFile(file);
    std::vector<Bytes> messages;
    std::ranges::transform(splitMessages(stream), std::back_inserter(messages), toBytes);
    return messages;
}

struct Recording {
    Recording() {
        port.onSend = [this](const Bytes& message) {
            if (!answers.contains(message)) {
                unheardOf.push_back(toHex(ByteView(message).first(std::min<std::size_t>(message.size(), 16))));
                return;
            }
            for (const Bytes& reply : answers[message]) {
                port.deliver(reply, 1ms);
            }
        };
    }

    // A later answer to the same request replaces an earlier one.
    void add(std::span<const Bytes> messages, const std::function<bool(const Bytes&)>& isFromHost) {
        const Bytes* request = nullptr;
        for (const Bytes& message : messages) {
            if (isFromHost(message)) {
                request = &message;
                answers[message].clear();
            } else if (request != nullptr) {
                answers[*request].push_back(message);
            }
        }
    }

    ScriptedPort port;
    std::map<Bytes, std::vector<Bytes>> answers;
    Strings unheardOf;
};

bool isGenEditRequest(const Bytes& message) {
    const gnx1::Frame frame = gnx1::readFrame(message);
    const Bytes requests{0x01, 0x05, 0x07, 0x12, 0x20, 0x29, 0x2D, 0x2E, 0x70, 0x76};
    return std::ranges::count(requests, frame.code) > 0 ||
           (frame.code == gnx1::Acknowledged && frame.payload.size() == 2);
}

}  // namespace

BOOST_FIXTURE_TEST_CASE(tone_rooms_read_of_everything, Recording) {
    const std::vector<Bytes> session = captured("vtx/vt20x_session_both_directions.syx");
    add(session, [&](const Bytes& message) { return (&message - session.data()) % 2 == 0; });
    Unit unit(port, parseDeviceChoice("vtx"));
    MemoryKeeper keeper;
    const PullReport report = pull(unit, keeper, {unit.slots().parseList("A1..B4,custom1..custom4"), true});
    BOOST_TEST(unit.identity().firmware == "1.1");
    BOOST_REQUIRE(report.items.size() == 13U);
    Bytes bank;
    for (const Item& item : std::span(report.items).subspan(1, 8)) {
        append(bank, item.dump);
    }
    BOOST_TEST(bank == corpusFile("vtx/vt20x_user_bank.syx"));
    BOOST_TEST(unit.protocol().readSelection().value() == unit.protocol().selectionOf(userSlot(2)));

    const std::vector<Bytes> change = captured("vtx/vt20x_gain_change_ack.syx");
    answers[change[0]] = {change[1]};
    LiveEditor(unit).turn("amp.gain", 99);
    BOOST_TEST(port.sent.back() == change[0]);
    BOOST_TEST(join(unheardOf, " ") == "");
}

BOOST_FIXTURE_TEST_CASE(g9eds_write_of_100_slots, Recording) {
    std::vector<Bytes> session = captured("g9/session/bulk_write_session.syx");
    session.erase(session.begin(), session.begin() + 2);
    add(session, [&](const Bytes& message) { return (&message - session.data()) % 2 == 0; });
    Unit unit(port, parseDeviceChoice("g9"));
    BOOST_TEST(unit.identity().firmware == "1.08");
    std::vector<Item> items;
    for (const Item& item : readSysex(corpusFile("g9/session/bank_100_from_editor.syx")).items) {
        items.push_back(unit.prepare(moveItem(item, std::nullopt), item.patch.slot));
    }
    unit.protocol().write(items);
    BOOST_TEST(port.sent.size() == 102U);
    BOOST_TEST(join(unheardOf, " ") == "");
}

BOOST_FIXTURE_TEST_CASE(genedits_start_upload_store_and_knob, Recording) {
    add(captured("gnx1/reframed/genedit_startup_both.syx"), isGenEditRequest);
    Unit unit(port, parseDeviceChoice("gnx1"));
    BOOST_TEST(unit.protocol().readSelection().value() == unit.protocol().selectionOf(userSlot(2)));
    BOOST_TEST(pullNames(unit, Area::User).at(1) == "CLNCHO");
    BOOST_TEST(unit.readEditBuffer().patch.name == "2CHUNK");

    const std::vector<Bytes> knob = captured("gnx1/reframed/amp_change_both.syx");
    add(knob, [&](const Bytes& message) { return message == knob[0]; });
    Patch changed = unit.readEditBuffer().patch;
    changed.block("amp_red")->cells[0] = 2;
    unit.protocol().sendChange(
        unit.protocol().messagesFor({changed, changed, parameterOf(changed, "amp_red.model")})->at(0));

    const std::vector<Bytes> upload = captured("gnx1/reframed/genedit_upload_both.syx");
    add(upload, [](const Bytes& message) { return message[gnx1::codeOffset] < gnx1::ParameterChange; });
    const Item file = onlyItem(corpusFile("gnx1/reframed/genedit_upload_both.syx"));
    port.sent.clear();
    unit.protocol().writeEditBuffer(unit.prepare(moveItem(file, userSlot(7)), std::nullopt));
    BOOST_TEST(port.sent.size() == 9U);
    BOOST_TEST(join(unheardOf, " ") == "");
}

BOOST_FIXTURE_TEST_CASE(genedits_opening_of_a_slot_and_the_units_models, Recording) {
    add(captured("gnx1/reframed/genedit_startup_both.syx"), isGenEditRequest);
    const std::vector<Bytes> host = captured("gnx1/wire/open_user06_host.syx");
    const std::vector<Bytes> replies = captured("gnx1/wire/open_user06_unit.syx");
    answers[host[0]] = {replies[0]};
    answers[host[1]] = {replies[1]};
    answers[host[2]] = {replies.begin() + 2, replies.end() - 1};
    // The request for the models is in no capture.
    answers[hexBytes("F0 00 00 10 00 56 0B 00 01 4C F7")] = captured("gnx1/reframed/bulk_amps_5.syx");
    Unit unit(port, parseDeviceChoice("gnx1"));
    unit.protocol().select(unit.protocol().selectionOf(userSlot(5)));
    BOOST_TEST(unit.read(userSlot(5))->patch.name == "MEATX2");
    BOOST_TEST(unit.read({Area::Cab, 4})->patch.name == "MEWAMP");
    BOOST_TEST(!unit.read({Area::Amp, 5}));
    BOOST_TEST(join(unheardOf, " ") == "");
}

BOOST_AUTO_TEST_CASE(stores_match_genedits) {
    Rig rig("gnx1");
    const std::vector<Item> models = readSysex(corpusFile("gnx1/reframed/user_amp_dump.syx")).items;
    const auto named = [](const Item& item, const char* name) {
        return makeItem(editPatch(item.patch, {{"name", name}}).patch);
    };
    const Item patch = onlyItem(corpusFile("gnx1/reframed/dump_hybrid.syx"));
    BOOST_TEST(rig.push({{{Area::Amp, 0}, named(models.at(0), "NewAmp")},
                         {{Area::Cab, 1}, named(models.at(1), "NewAmp")},
                         {userSlot(2), patch}})
                   .isComplete());
    const std::vector<Bytes> stores = captured("gnx1/reframed/genedit_store_amp_both.syx");
    for (const int index : {0, 6, 8}) {
        BOOST_TEST(rig.received(toHex(stores.at(index))) == 1U, "store " << index);
    }
}

BOOST_AUTO_TEST_SUITE_END()
