#include "exporters/g9ed_text.h"

#include "core/base/unicode.h"
#include "core/devices/g9/editor.h"
#include "core/devices/g9/g9.h"
#include "core/devices/slots.h"
#include "exporters/vendor_format.h"

namespace patchkeep {
namespace {

class G9edTextWriter {
public:
    G9edTextWriter(const Item& item, Strings& warnings) : item_(item), warnings_(warnings) {}

    std::string write() {
        const Block& whole = *item_.patch.block("patch");
        if (item_.patch.name.starts_with(' ')) {
            warn("G9ED's text cannot keep the spaces before its name");
        }
        std::string text = fmt::format("G9EDpatch\n{{\nName {{ {} }}\nComment {{{}\n}}\n", item_.patch.name, comment());
        text += entry("PatchLevel", {shown(whole, g9::LevelCell)});
        text += entry("Tempo", {shown(whole, g9::TempoCell)});
        text += entry("PedalFunction", {shown(whole, g9::Footswitch1Cell), shown(whole, g9::Footswitch2Cell)});
        text += entry("AmpSel", {shown(whole, g9::ChannelCell)});
        Strings modules(g9::editorModules().size());
        for (const g9::EditorModule& module : g9::editorModules()) {
            const Block& block = *item_.patch.block(module.block);
            modules.at(module.textOrder) =
                module.shape == g9::ModuleShape::Pedal ? pedal(module, block) : effect(module, block);
        }
        return text + join(modules, "") + "}\n";
    }

private:
    static std::string entry(std::string_view key, const Strings& arguments) {
        return fmt::format("{} {{ {} }}\n", key, join(arguments, " , "));
    }

    void warn(const std::string& what) { warnings_.push_back(describe(item_.patch) + ": " + what); }

    // The text has no escapes, and a brace would end the comment or open another entry.
    std::string comment() {
        Strings lines = split(item_.metadata.notes, '\n');
        std::ranges::transform(lines, lines.begin(), printable);
        std::string text = join(lines, "\n");
        std::ranges::replace(text, '{', '(');
        std::ranges::replace(text, '}', ')');
        if (text != item_.metadata.notes) {
            warn("G9ED's text cannot hold the braces or control characters in its notes, so they are replaced");
        }
        return text.empty() ? "" : " " + text;
    }

    std::string shown(const Block& block, int cell) {
        const ParameterSpec& parameter = g9::parameterAt(block, cell);
        const Raw raw = block.cells.at(cell);
        const Shown value = parameter.rule.show(raw);
        if (value.text.starts_with('#')) {
            warn(fmt::format("{} is out of range and is written as {}, which Patchkeep reads and G9ED may not",
                             block.keyOf(parameter), value.text));
        }
        return value.isNumber && parameter.rule.unit == "ms" ? value.text + "mS" : value.text;
    }

    std::string effect(const g9::EditorModule& module, const Block& block) {
        Strings arguments;
        for (const int cell : g9::textCells(module.shape, static_cast<int>(block.cells.size()))) {
            arguments.push_back(module.shape == g9::ModuleShape::Arrm ? std::to_string(block.cells[cell])
                                : cell == 0                           ? lowerAscii(shown(block, cell))
                                                                      : shown(block, cell));
        }
        return entry(module.textKey, arguments);
    }

    static std::string pedal(const g9::EditorModule& module, const Block& block) {
        std::string text = fmt::format("{} {{\n", module.textKey);
        for (int first = 0; first < std::ssize(block.cells); first += g9::cellsInAnAssignment) {
            const auto cells = std::span(block.cells).subspan(first, g9::cellsInAnAssignment);
            const bool hasSwitch = block.find("switch1") != nullptr || cells[3] != 0;
            const std::string state = cells[3] == 0 ? "disabled" : cells[3] == 1 ? "enabled" : std::to_string(cells[3]);
            text += fmt::format("{} ( {} , {} , {}{} )\n", first / g9::cellsInAnAssignment + 1, cells[0], cells[1],
                                cells[2], hasSwitch ? " , " + state : "");
        }
        return text + "}\n";
    }

    const Item& item_;
    Strings& warnings_;
};

}  // namespace

Bytes writeG9edText(std::span<const Item> items, Strings& warnings) {
    requirePatchesOf(g9::device(), items, "G9ED's text");
    Strings patches;
    for (const Item& item : items) {
        patches.push_back(G9edTextWriter(item, warnings).write());
    }
    return withWindowsLineEnds(join(patches, "\n"));
}

}  // namespace patchkeep
