#include "core/compare/merge_state.h"
#include "core/compare/values.h"
#include "core/edit/grid_rules.h"
#include "core/edit/links.h"

namespace patchkeep {
namespace {

std::optional<int> placeIn(const Patch& patch, int code) {
    return cellOf(gridOf(patch).value(), code);
}

// Whether the side changed the block's values, its Y half, its place or a modifier of it.
bool hasChanged(const Patch& base, const Patch& side, const BlockSpec& spec) {
    return placeIn(base, spec.code) != placeIn(side, spec.code) ||
           std::ranges::any_of(side.blocks, [&](const Block& block) {
               const Block* former = base.block(block.id());
               if (isModifierOf(block, spec.id)) {
                   return former == nullptr || !sameSettings(*former, block);
               }
               const bool isPart = block.id() == spec.id || (spec.yHalf != nullptr && block.id() == spec.yHalf->id);
               return isPart && former != nullptr && !sameSettings(*former, block);
           });
}

// Gives the modifier a number that none of the three patches uses. Returns false if there is none.
bool renumber(const MergeState& state, Block& modifier) {
    for (const BlockSpec& spec : modifier.spec->table->blocks) {
        if (spec.layout == modifier.spec->layout && state.base.block(spec.id) == nullptr &&
            state.ours.block(spec.id) == nullptr && state.theirs.block(spec.id) == nullptr) {
            modifier.spec = &spec;
            return true;
        }
    }
    return false;
}

// Makes the loser say of this block what the winner says: its record, its modifiers and its cells.
void yieldBlock(MergeState& state, Side winningSide, const BlockSpec& spec) {
    const Patch& winner = state.patchOf(winningSide);
    Patch& loser = state.patchOf(opposite(winningSide));
    Grid grid = gridOf(loser).value();
    const Grid wanted = gridOf(winner).value();
    for (const auto cell : {placeIn(state.base, spec.code), cellOf(grid, spec.code), cellOf(wanted, spec.code)}) {
        // A cell that holds another of the loser's blocks is left to clash as a cell.
        if (cell && (grid.cells[*cell].block == nullptr || grid.cells[*cell].code == spec.code)) {
            grid.cells[*cell] = wanted.cells[*cell];
            setOutputs(grid, *cell, outputsOf(wanted, *cell));
        }
    }
    storeGrid(loser, grid);
    removeBlock(loser, spec);
    for (Block block : winner.blocks) {
        const bool isPart = block.id() == spec.id || (spec.yHalf != nullptr && block.id() == spec.yHalf->id);
        if (isPart || (isModifierOf(block, spec.id) && winner.block(spec.id) != nullptr &&
                       (loser.block(block.id()) == nullptr || renumber(state, block)))) {
            loser.add(std::move(block));
        }
    }
}

void partNewModifiers(MergeState& state) {
    for (const Block& ours : state.ours.blocks) {
        const Block* theirs = state.theirs.block(ours.id());
        if (theirs == nullptr || !isModifier(*ours.spec) || state.base.block(ours.id()) != nullptr ||
            linkOf(ours).spec == nullptr || linkOf(*theirs).spec == nullptr ||
            linkOf(ours).raw() == linkOf(*theirs).raw()) {
            continue;
        }
        if (Block moved = *theirs; renumber(state, moved)) {
            state.notices.push_back(fmt::format("both sides added a {}, so theirs becomes {}", ours.id(), moved.id()));
            std::erase_if(state.theirs.blocks, [&](const Block& block) { return block.id() == ours.id(); });
            state.theirs.add(std::move(moved));
        }
    }
}

// Why the merged grid is none that a unit would make; empty if it is sound.
std::string gridClash(const MergeState& state, const Grid& merged, const Grid& ours, const Grid& theirs) {
    for (int cell = 0; cell < std::ssize(merged.cells); ++cell) {
        if (!cableFault(merged, cell).empty() && cableFault(ours, cell).empty() && cableFault(theirs, cell).empty()) {
            return fmt::format("a cable to {} would have a loose end", cellName(merged, cell));
        }
    }
    for (const Block& block : state.ours.blocks) {
        const int code = block.spec->code;
        const auto places = code == 0 ? 0 : std::ranges::count(merged.cells, code, &GridCell::code);
        if (places > 1 || (places == 0 && (cellOf(ours, code) || cellOf(theirs, code)) &&
                           state.theirs.block(block.id()) != nullptr)) {
            return fmt::format("{} would have {}", block.spec->label, places > 1 ? "two places" : "no place");
        }
    }
    return "";
}

Side settleCell(MergeState& state, int cell) {
    const Parameter ours = occupantParameter(state.ours, cell);
    return state.settle({ours.key(), ours.block->spec->label + " " + ours.spec->label, std::string(bothChanged),
                         valueOf(occupantParameter(state.base, cell)), valueOf(ours),
                         valueOf(occupantParameter(state.theirs, cell))});
}

}  // namespace

void mergePresence(MergeState& state) {
    // Blocks come before modifiers in a patch, so a modifier that goes with its block is no conflict of its own.
    for (const Block& block : state.base.blocks) {
        const bool oursKeeps = state.ours.block(block.id()) != nullptr;
        const Side keeper = oursKeeps ? Side::Ours : Side::Theirs;
        if (block.spec->xHalf != nullptr || oursKeeps == (state.theirs.block(block.id()) != nullptr) ||
            !hasChanged(state.base, state.patchOf(keeper), *block.spec)) {
            continue;
        }
        const Side winner = state.settle(
            {block.id(), block.spec->label,
             fmt::format("{} removed it, and {} changed it", sideNames(opposite(keeper)), sideNames(keeper)),
             blockValue(state.base, block.id()), blockValue(state.ours, block.id()),
             blockValue(state.theirs, block.id())});
        yieldBlock(state, winner, *block.spec);
    }
    partNewModifiers(state);
}

std::vector<const BlockSpec*> mergeGrids(MergeState& state, Patch& result) {
    const Grid base = gridOf(state.base).value();
    const Grid ours = gridOf(state.ours).value();
    const Grid theirs = gridOf(state.theirs).value();
    Grid merged = ours;
    for (std::size_t cell = 0; cell < merged.cells.size(); ++cell) {
        const int was = base.cells[cell].inputs;
        merged.cells[cell].inputs = was ^ ((was ^ ours.cells[cell].inputs) | (was ^ theirs.cells[cell].inputs));
    }
    for (int cell = 0; cell < std::ssize(merged.cells); ++cell) {
        const auto changer =
            changedSide(occupantOf(base.cells[cell]), occupantOf(ours.cells[cell]), occupantOf(theirs.cells[cell]));
        const Grid& winner = (changer ? *changer : settleCell(state, cell)) == Side::Ours ? ours : theirs;
        merged.cells[cell].code = winner.cells[cell].code;
        if (!changer) {
            merged.cells[cell].inputs = winner.cells[cell].inputs;
            setOutputs(merged, cell, outputsOf(winner, cell));
        }
    }
    if (const std::string clash = gridClash(state, merged, ours, theirs); !clash.empty()) {
        const BlockSpec& grid = *gridBlock(result)->spec;
        const Side winner = state.settle({grid.id, grid.label, "the two grids do not fit together: " + clash,
                                          gridValue(state.base), gridValue(state.ours), gridValue(state.theirs)});
        merged = winner == Side::Ours ? ours : theirs;
    }
    storeGrid(result, merged);
    std::vector<const BlockSpec*> unplaced;
    for (const Grid* side : {&ours, &theirs}) {
        for (const GridCell& cell : side->cells) {
            if (cell.block != nullptr && !cellOf(merged, cell.code)) {
                unplaced.push_back(cell.block->spec);
            }
        }
    }
    return unplaced;
}

}  // namespace patchkeep
