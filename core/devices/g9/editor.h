#pragma once

#include "core/devices/item.h"

// What the files of Zoom's editor G9ED share: its XML (.xex) and the text that it puts on the clipboard.
namespace patchkeep::g9 {

// How a module's cells are named and ordered.
enum class ModuleShape {
    // on, type, parameters
    Typed,
    // on, parameters
    Plain,
    // As Plain, but the text gives the parameters last to first.
    Cabinet,
    // target, min, max, wave, sync
    Arrm,
    // Four of target, min, max, switch.
    Pedal,
};

struct EditorModule {
    std::string_view block;
    std::string_view element;
    std::string_view textKey;
    ModuleShape shape;
    // Among the modules of the text.
    int textOrder;
};

// In the order of the XML.
std::span<const EditorModule> editorModules();

// The cells of the block "patch".
enum PatchCell { LevelCell, ChannelCell, TempoCell, Footswitch1Cell, Footswitch2Cell };
// The XML gives raw values, except for the tempo, which is in beats a minute.
constexpr int slowestTempo = 40;
constexpr int cellsInAnAssignment = 4;
// A set always has 100 patches. Those that Patchkeep adds to fill it carry this comment, and are not read back.
constexpr std::string_view fillerComment = "Empty slot";

// The XML element of a cell, in its module or in its PedalParm.
std::string cellElement(ModuleShape shape, int cell);
bool isSwitchCell(ModuleShape shape, int cell);
// The cells in the order of the text's arguments.
std::vector<int> textCells(ModuleShape shape, int cellCount);
// The parameter that a cell is, under the block's present type.
const ParameterSpec& parameterAt(const Block& block, int cell);

// Builds a patch from an editor's values, which may be ones that the dump has no room for.
class EditorPatch {
public:
    EditorPatch();

    Block& block(std::string_view id) { return *patch_.block(id); }
    // Keeps any value that fits its bits. Another gives way to the nearest legal one, with a note of `written`.
    void set(Block& block, int cell, std::int64_t raw, std::string_view written);
    // Warns that the cell does not hold what the file said, and keeps that in the notes.
    void noteChange(const Block& block, int cell, std::string_view written, std::string_view why);
    // A name that the unit cannot store is kept as the title.
    void setName(std::string_view name);
    void warn(std::string warning);
    // Goes before each warning from now on: "line 12".
    void setPlace(std::string place) { place_ = std::move(place); }

    Item finish(std::string_view comment, std::optional<Slot> slot);

private:
    Patch patch_;
    std::string title_;
    std::string place_;
    Strings originals_;
    Strings warnings_;
};

}  // namespace patchkeep::g9
