#include "core/devices/g9/editor.h"

#include <numeric>

#include "core/base/unicode.h"
#include "core/devices/draft.h"
#include "core/devices/g9/g9.h"
#include "core/devices/name_field.h"

namespace patchkeep::g9 {

std::span<const EditorModule> editorModules() {
    using enum ModuleShape;
    static constexpr std::array<EditorModule, 17> all{{{"amp_a", "AmpA", "AmpA", Typed, 0},
                                                       {"amp_b", "AmpB", "AmpB", Typed, 1},
                                                       {"znr_a", "ZnrA", "ZnrA", Typed, 4},
                                                       {"znr_b", "ZnrB", "ZnrB", Typed, 5},
                                                       {"eq_a", "EqA", "EQ_A", Plain, 2},
                                                       {"eq_b", "EqB", "EQ_B", Plain, 3},
                                                       {"ext", "Ext", "Ext", Plain, 6},
                                                       {"cab", "Cabi", "Cabi", Cabinet, 9},
                                                       {"comp", "Comp", "Comp", Typed, 7},
                                                       {"wah", "Wah", "Wah", Typed, 8},
                                                       {"mod", "Modulation", "Mod", Typed, 10},
                                                       {"delay", "Delay", "Del", Typed, 11},
                                                       {"reverb", "Reverb", "Rev", Typed, 12},
                                                       {"arrm", "Arrm", "Arrm", Arrm, 13},
                                                       {"pedal1", "Pedal1", "Pedal1", Pedal, 14},
                                                       {"pedal2v", "Pedal2V", "Pedal2V", Pedal, 15},
                                                       {"pedal2h", "Pedal2H", "Pedal2H", Pedal, 16}}};
    return all;
}

std::string cellElement(ModuleShape shape, int cell) {
    if (shape == ModuleShape::Arrm) {
        return std::array{"target", "min", "max", "wave", "sync"}.at(cell);
    }
    if (shape == ModuleShape::Pedal) {
        return std::array{"assign", "min", "max", "onoff"}.at(cell % cellsInAnAssignment);
    }
    const int parameter = shape == ModuleShape::Typed ? cell - 1 : cell;
    return cell == 0 ? "onoff" : parameter == 0 ? "type" : fmt::format("parm{}", parameter);
}

bool isSwitchCell(ModuleShape shape, int cell) {
    return cellElement(shape, cell) == "onoff";
}

std::vector<int> textCells(ModuleShape shape, int cellCount) {
    std::vector<int> cells(cellCount);
    std::iota(cells.begin(), cells.end(), 0);
    if (shape == ModuleShape::Cabinet) {
        std::reverse(cells.begin() + 1, cells.end());
    }
    return cells;
}

const ParameterSpec& parameterAt(const Block& block, int cell) {
    const std::vector<ParameterSpec>& named = block.form().parameters;
    const auto found = std::ranges::find(named, cell, &ParameterSpec::id);
    return found != named.end() ? *found : block.spec->layout->series->at(cell);
}

EditorPatch::EditorPatch() : patch_(defaultPatch(device())) {}

void EditorPatch::set(Block& block, int cell, std::int64_t raw, std::string_view written) {
    const ParameterSpec& parameter = parameterAt(block, cell);
    const Raw capacity = block.capacity(parameter);
    if (raw >= 0 && raw <= capacity) {
        block.cells.at(cell) = static_cast<Raw>(raw);
        return;
    }
    const auto [lowest, highest] = parameter.rule.isKnown() ? parameter.rule.rawRange() : std::pair(0, capacity);
    block.cells.at(cell) = raw < 0 ? lowest : std::min(highest, capacity);
    noteChange(block, cell, written, "does not fit in a dump");
}

void EditorPatch::noteChange(const Block& block, int cell, std::string_view written, std::string_view why) {
    constexpr std::size_t longest = 100;
    const ParameterSpec& parameter = parameterAt(block, cell);
    written = truncateUtf8(written, longest);
    warn(fmt::format("{}: {} {}, so it is set to {}; the notes keep the original", block.keyOf(parameter), written, why,
                     parameter.rule.showWithUnit(block.cells.at(cell))));
    originals_.push_back(fmt::format("The G9ED file had {} for {}.", written, block.keyOf(parameter)));
}

void EditorPatch::setName(std::string_view name) {
    name = name.substr(0, name.find_last_not_of(' ') + 1);
    patch_.name = storableName(name, device().nameLength(Kind::Patch));
    if (patch_.name != name) {
        title_ = name;
        warn(fmt::format(R"(the unit cannot store the name "{}", so it is "{}"; the title keeps it)", name,
                         patch_.name));
    }
}

void EditorPatch::warn(std::string warning) {
    warnings_.push_back(place_.empty() ? std::move(warning) : place_ + ": " + warning);
}

Item EditorPatch::finish(std::string_view comment, std::optional<Slot> slot) {
    patch_.slot = slot;
    Item item = makeItem(patch_);
    if (!trim(comment).empty()) {
        originals_.emplace(originals_.begin(), trim(comment));
    }
    item.metadata.title = title_;
    item.metadata.notes = join(originals_, "\n");
    item.warnings = warnings_;
    return item;
}

}  // namespace patchkeep::g9
