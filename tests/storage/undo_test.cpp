#include "storage/undo.h"

#include <boost/test/unit_test.hpp>

#include "storage/integrity.h"
#include "storage/likeness.h"
#include "storage/tags.h"
#include "storage/trash.h"
#include "tests/storage/library.h"
#include "ui/actions/banks.h"
#include "ui/actions/undo_stack.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_FIXTURE_TEST_SUITE(undo, Library)

using Direction = Changeset::Direction;

// Every row of the user's data and of the index.
std::string everythingIn(Catalog& catalog) {
    Strings lines;
    for (const std::string& table : catalog.texts("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT IN "
                                                  "('sqlite_sequence', 'block_kind') AND name NOT GLOB '*_text_*'")) {
        const Strings columns = catalog.texts("SELECT 'quote(' || name || ')' FROM pragma_table_info(?)", {table});
        std::ranges::copy(
            catalog.texts(fmt::format("SELECT '{0} ' || {1} FROM {0} ORDER BY 1", table, join(columns, " || ' ' || "))),
            std::back_inserter(lines));
    }
    return join(lines, "\n");
}

Changeset recorded(Catalog& catalog, const std::function<void()>& work) {
    Recording recording(catalog);
    work();
    return recording.changes();
}

BOOST_AUTO_TEST_CASE(every_kind_of_change_goes_back_and_forth_exactly) {
    const PatchId lead{1};
    const PatchId twin{2};
    const PatchId clean{3};
    const std::vector<std::function<void()>> steps{
        [&] {
            import("set.syx", {samplePatch("vtx", "Lead", {}, 0), samplePatch("vtx", "Twin", {}, 1),
                               samplePatch("vtx", "Clean", {"amp.gain=2"}, 2)});
        },
        [&] { changeTags(catalog, {lead, twin}, {"live/one"}, {}); },
        [&] { renameTag(catalog, "live", "Live"); },
        [&] { saveSearch(catalog, {"mine", "tag:live"}); },
        [&] { saveSearch(catalog, {"Mine", "tag:live"}); },
        [&] { saveSearch(catalog, {"Mine", "lead"}); },
        [&] { createBank(catalog, "Gig", {&deviceNamed("vtx")}); },
        [&] { addToBank(catalog, "Gig", {{twin}, {clean}}); },
        [&] { swapBankSlots(catalog, "Gig", "A1", "A2"); },
        [&] { edit(clean, {"amp.gain=3", "name=Glass", "notes=bright"}); },
        [&] { foldDuplicates(catalog, lead, {twin}); },
        [&] { deleteBank(catalog, bankNamed(catalog, "set")); },
        [&] { emptyTrash(catalog); }};
    Strings states{everythingIn(catalog)};
    std::vector<Changeset> changes;
    for (const auto& step : steps) {
        changes.push_back(recorded(catalog, step));
        states.push_back(everythingIn(catalog));
        BOOST_TEST((states.back() != states[states.size() - 2]), "step " << changes.size() << " changes nothing");
    }
    for (std::size_t index = changes.size(); index-- > 0;) {
        changes[index].apply(catalog, Direction::Undo);
        BOOST_TEST_REQUIRE((everythingIn(catalog) == states[index]), "undoing step " << index + 1);
    }
    for (std::size_t index = 0; index < changes.size(); ++index) {
        changes[index].apply(catalog, Direction::Redo);
        BOOST_TEST_REQUIRE((everythingIn(catalog) == states[index + 1]), "redoing step " << index + 1);
    }
    BOOST_TEST(checkCatalog(catalog).faults.empty());
}

BOOST_AUTO_TEST_CASE(later_work_is_never_undone_with_it) {
    const Changeset added = recorded(catalog, [&] { add("vtx", "Lead"); });
    const Changeset edited = recorded(catalog, [&] { edit(PatchId{1}, {"amp.gain=3"}); });
    edit(PatchId{1}, {"amp.gain=4"});
    const Changeset other = recorded(catalog, [&] { add("g9", "Crunch"); });
    changeTags(catalog, {PatchId{2}}, {"keep"}, {});
    const std::string before = everythingIn(catalog);
    for (const Changeset* changes : {&added, &edited, &other}) {
        BOOST_TEST(mentions(errorOf([&] { changes->apply(catalog, Direction::Undo); }), "changed since"));
        BOOST_TEST((everythingIn(catalog) == before));
    }
}

BOOST_AUTO_TEST_CASE(a_large_change_goes_through_a_file) {
    const std::string before = everythingIn(catalog);
    const Changeset changes = recorded(catalog, [&] {
        std::vector<Item> items;
        items.reserve(30);
        for (int index = 0; index < 30; ++index) {
            items.push_back(samplePatch("vtx", fmt::format("P{}", index)));
        }
        import("many.syx", items);
        edit(PatchId{1}, {"notes=" + std::string(400'000, 'x')});
    });
    BOOST_TEST(changes.size() > 400'000U);
    const std::string after = everythingIn(catalog);
    changes.apply(catalog, Direction::Undo);
    BOOST_TEST((everythingIn(catalog) == before));
    changes.apply(catalog, Direction::Redo);
    BOOST_TEST((everythingIn(catalog) == after));
}

BOOST_AUTO_TEST_CASE(a_new_step_ends_what_could_be_redone) {
    UndoStack stack;
    const auto step = [&](const std::string& name) {
        stack.add({name, std::make_shared<Changeset>(recorded(catalog, [&] { add("vtx", name); }))});
    };
    step("One");
    step("Two");
    stack.pass(Direction::Undo);
    stack.add({"Nothing", std::make_shared<Changeset>()});
    BOOST_TEST(stack.next(Direction::Redo)->label == "Two");
    step("Three");
    BOOST_TEST(stack.next(Direction::Redo) == nullptr);
    stack.drop(Direction::Undo);
    BOOST_TEST(stack.next(Direction::Undo)->label == "One");
}

BOOST_AUTO_TEST_SUITE_END()
