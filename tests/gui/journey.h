#pragma once

#include <wx/choice.h>
#include <wx/statusbr.h>
#include <wx/textentry.h>

#include <boost/test/unit_test.hpp>

#include "storage/patches.h"
#include "storage/search.h"
#include "tests/gui/desk.h"
#include "tests/support/items.h"
#include "ui/gui/patch/routing_view.h"
#include "ui/gui/text.h"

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
        const Snapshot snapshot(catalog);
        Strings names;
        for (const PatchId id : search(catalog, query)) {
            names.push_back(patchRow(catalog, id).name);
        }
        return join(names, ",");
    }

    // Waits for the value, and fails with the last one seen if it does not come.
    static void expect(const std::function<std::string()>& value, const std::string& wanted) {
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(30);
        std::string seen = value();
        for (; seen != wanted && std::chrono::steady_clock::now() < deadline; seen = value()) {
            std::this_thread::sleep_for(std::chrono::milliseconds(20));
        }
        if (seen != wanted) {
            screenshot("failure");
        }
        BOOST_TEST_REQUIRE(seen == wanted);
    }
    void expectFound(std::string_view query, const std::string& names) {
        expect([&] { return found(query); }, names);
        settle();
    }
    void expectListed(const std::string& names) {
        expect([] { return join(rowsOf("Patches"), ","); }, names);
        settle();
    }

    PatchId idOf(std::string_view name) { return patchesNamed(catalog, name).at(0); }

    void select(PatchId id) {
        act([&] { frame().workspace().selectPatch(id); });
        await("the patch", [&, label = patchRow(catalog, id).label] {
            return find("Patch title") != nullptr &&
                   fromWx(dynamic_cast<wxControl&>(*find("Patch title")).GetLabelText()) == label;
        });
        settle();
    }

    // "2: 7.2"
    void expectRevision(PatchId id, const std::string& key, const std::string& wanted) {
        expect(
            [&] {
                return fmt::format("{}: {}", patchRow(catalog, id).revision,
                                   shownValue(loadItem(catalog, {id}).patch, key));
            },
            wanted);
    }

    static void enter(std::string_view field, std::string_view text) {
        click(field);
        press("ctrl+a");
        type(text);
        press("Return");
    }

    static void clickBlock(const std::string& id) {
        centreOf("Signal chain");
        click(look([&] {
            const auto& view = dynamic_cast<RoutingView&>(*find("Signal chain"));
            const wxRect box = std::ranges::find(view.boxes(), id, &RoutingBox::block)->bounds;
            return view.ClientToScreen(box.GetPosition() + box.GetSize() / 2);
        }));
    }

    // A tab is no window, so it is reached from the page's corner.
    static void openPage(int index) {
        centreOf("Patch pages");
        click(look([] { return find("Patch pages")->GetScreenPosition(); }) + wxPoint(40 + 88 * index, 18));
    }

    static void awaitText(std::string_view name, std::string_view part) {
        await(part, [&] { return find(name) != nullptr && mentions(fromWx(find(name)->GetLabel()), part); });
    }
    void awaitStatus(std::string_view part) {
        await(part, [&] { return mentions(fromWx(frame().GetStatusBar()->GetStatusText()), part); });
    }
    static std::string textIn(std::string_view field) {
        centreOf(field);
        return look([&] { return fromWx(dynamic_cast<wxTextEntry&>(*find(field)).GetValue()); });
    }
    // Opens a choice, and takes the entry with that number.
    static void choose(std::string_view choice, int index) {
        click(choice);
        std::this_thread::sleep_for(std::chrono::milliseconds(400));
        press("Home");
        for (int step = 0; step < index; ++step) {
            press("Down");
        }
        press("Return");
        await("the choice", [&] { return dynamic_cast<wxChoice&>(*find(choice)).GetSelection() == index; });
    }
};

}  // namespace patchkeep::test
