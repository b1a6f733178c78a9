#pragma once

#include <boost/test/unit_test.hpp>

#include "storage/patches.h"
#include "tests/gui/desk.h"
#include "tests/support/items.h"

namespace patchkeep::test {

// A desk and an empty catalog, with a connection of the test's own. It fails on a wx assertion or a GTK critical.
struct Journey : Desk {
    TemporaryFolder folder;
    Catalog catalog{folder / "catalog.db"};

    Journey() = default;
    Journey(const Journey&) = delete;
    Journey& operator=(const Journey&) = delete;
    ~Journey() = default;

    // Boost calls it after each test.
    void teardown() {
        close();
        BOOST_TEST(complaints() == "");
    }

    void openWindow() { open(catalog.file()); }
    void add(const Item& item) { importBytes(catalog, item.patch.name + ".syx", item.dump); }

    // The names of the matches, joined by commas.
    std::string found(std::string_view query) {
        Strings names;
        for (const PatchId id : search(catalog, query)) {
            names.push_back(patchRow(catalog, id).name);
        }
        return join(names, ",");
    }

    // Waits for the value, and fails with the last one seen if it does not come.
    static void expect(const std::function<std::string()>& value, const std::string& wanted) {
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
        while (value() != wanted && std::chrono::steady_clock::now() < deadline) {
            std::this_thread::sleep_for(std::chrono::milliseconds(20));
        }
        if (value() != wanted) {
            screenshot("failure");
        }
        BOOST_TEST_REQUIRE(value() == wanted);
    }
    void expectFound(std::string_view query, const std::string& names) {
        expect([&] { return found(query); }, names);
        settle();
    }
    void expectListed(const std::string& names) {
        expect([] { return join(rowsOf("Patches"), ","); }, names);
        settle();
    }
};

}  // namespace patchkeep::test
