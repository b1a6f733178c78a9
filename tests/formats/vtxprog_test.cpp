#include <boost/test/unit_test.hpp>

#include "core/devices/vtx/vtx.h"
#include "tests/formats/files.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(vtxprog)

Bytes fileOf(int records) {
    Bytes file = toBytes(asBytes("VTXPROG1000 "));
    file.resize(32);
    for (int index = 0; index < records; ++index) {
        append(file, vtx::encodeProgram(samplePatch("vtx", fmt::format("Sound {}", index % 6)).patch));
        // A reserved byte, as in files whose zeros became spaces.
        file.back() = 0x20;
    }
    return file;
}

BOOST_AUTO_TEST_CASE(any_number_of_records_survives_byte_for_byte) {
    for (const int records : {1, 2, 7, 8, 9, 11, 12, 60}) {
        const std::vector<Item> items = itemsIn(fileOf(records));
        BOOST_TEST(std::ssize(items) == records);
        BOOST_TEST(items.back().patch.slot.has_value() == (records == 8));
        BOOST_TEST((writeAs("vtxprog", items).bytes == fileOf(records)), records);
        for (const char* between : {"json", "xml", "csv-parameters"}) {
            BOOST_TEST((writeAs("vtxprog", itemsIn(writeAs(between, items).bytes)).bytes == fileOf(records)), between);
        }
    }
}

BOOST_AUTO_TEST_CASE(slots_make_a_bank_and_others_a_library) {
    const Written bank = writeAs("vtxprog", {samplePatch("vtx", "B2", {}, 5), samplePatch("vtx", "A1", {}, 0)});
    BOOST_TEST(bank.bytes.size() == 528U);
    BOOST_TEST(itemsIn(bank.bytes).at(5).patch.name == "B2");
    BOOST_TEST(mentions(bank.warnings.at(0), "fills 6 slots"));

    const Written library = writeAs("vtxprog", {samplePatch("vtx", "Lead", {}, 5)});
    BOOST_TEST(library.bytes.size() == 714U);
    BOOST_TEST(itemsIn(library.bytes).at(0).patch.name == "Lead");
}

BOOST_AUTO_TEST_CASE(what_does_not_fit_is_refused) {
    BOOST_TEST(mentions(errorOf([] { writeAs("vtxprog", std::vector(12, samplePatch("vtx", "A"))); }), "holds 11"));
    BOOST_TEST(mentions(errorOf([] { writeAs("vtxprog", {samplePatch("g9", "Lead")}); }), "Zoom G9.2tt patch"));
}

BOOST_AUTO_TEST_CASE(a_cut_file_gives_its_whole_records) {
    Bytes file = fileOf(11);
    file.resize(32 + 8 * 62 + 20);
    const Contents contents = readAny(file);
    BOOST_TEST(contents.items.size() == 8U);
    BOOST_TEST(!contents.items[0].patch.slot);
    BOOST_TEST(problemsOf(contents) == "program 9 \"Sound 2\" is cut off at byte 528");
}

BOOST_AUTO_TEST_SUITE_END()
