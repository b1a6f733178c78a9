#include <boost/test/unit_test.hpp>
#include <set>

#include "exporters/syx.h"
#include "tests/contract/device_contract.h"
#include "tests/support/files.h"
#include "tests/support/items.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(corpus_contract)

// No damage, no bytes between messages, and no message but dumps and the markers around a group of them.
bool holdsOnlyDumps(const Bytes& file, const Contents& contents) {
    const bool grouped = std::ranges::count(contents.items, Framing::OpensGroup, &Item::framing) > 0;
    return contents.problems.empty() && (contents.holds.empty() || grouped) &&
           errorOf([&] { splitMessages(file); }).empty();
}

// The floors keep a reader that refuses files from passing by leaving them out.
void checkFolder(std::string_view folder, int leastFiles, int leastBanks) {
    std::set<Path> paths;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(corpusPath(folder))) {
        if (equalsIgnoringCase(pathText(entry.path().extension()), ".syx")) {
            paths.insert(entry.path());
        }
    }
    int files = 0;
    int banks = 0;
    std::vector<Item> all;
    for (const Path& path : paths) {
        BOOST_TEST_INFO_SCOPE(pathText(path));
        const Bytes file = readFile(path);
        Contents contents = readSysex(file);
        if (contents.items.empty()) {
            continue;
        }
        // Of a capture, it is the dumps that must come back.
        const bool whole = holdsOnlyDumps(file, contents);
        const Bytes dumps = whole ? file : writeSyx(contents.items);
        checkTextRoundTrips(dumps);
        files += whole ? 1 : 0;
        banks += contents.items.size() > 1 && checkBankRoundTrip(dumps) ? 1 : 0;
        std::ranges::copy_if(contents.items, std::back_inserter(all),
                             [](const Item& item) { return !item.patch.blocks.empty(); });
    }
    BOOST_TEST_MESSAGE(folder << ": " << files << " files of dumps alone, " << banks << " banks");
    BOOST_TEST(files >= leastFiles);
    BOOST_TEST(banks >= leastBanks);
    if (!all.empty()) {
        checkRandomParameters(all, 300);
    }
}

BOOST_AUTO_TEST_CASE(first_axefx) {
    checkFolder("axefx", 3, 3);
}

BOOST_AUTO_TEST_CASE(second_axefx) {
    checkFolder("axefx2", 47, 4);
}

BOOST_AUTO_TEST_CASE(zoom) {
    checkFolder("g9", 6, 2);
}

BOOST_AUTO_TEST_CASE(digitech) {
    checkFolder("gnx1", 40, 4);
}

BOOST_AUTO_TEST_CASE(vox) {
    checkFolder("vtx", 6, 3);
}

BOOST_AUTO_TEST_CASE(other_makers) {
    checkFolder("other", 8, 0);
}

BOOST_AUTO_TEST_CASE(repeated_streams_of_gnx1_models_come_back_with_their_markers) {
    const Bytes file = corpusFile("gnx1/reframed/bulk_amps_each_model.syx");
    checkTextRoundTrips(file);
    BOOST_TEST(checkBankRoundTrip(file));
}

BOOST_AUTO_TEST_SUITE_END()
