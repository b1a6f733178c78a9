#include "importers/g9ed_xml.h"

#include <cmath>
#include <pugixml.hpp>

#include "core/devices/draft.h"
#include "core/devices/g9/editor.h"
#include "core/devices/g9/g9.h"
#include "importers/xml_document.h"

namespace patchkeep {
namespace xex {
namespace {

// The `index`th child of that name, in any case. Null if there is none.
pugi::xml_node childNamed(pugi::xml_node parent, std::string_view name, int index = 0) {
    for (const pugi::xml_node child : parent) {
        if (equalsIgnoringCase(child.name(), name) && index-- == 0) {
            return child;
        }
    }
    return {};
}

std::string textOf(pugi::xml_node element) {
    std::string text;
    for (const pugi::xml_node part : element) {
        text += part.value();
    }
    return text;
}

class PatchReader {
public:
    explicit PatchReader(pugi::xml_node element) : element_(element), at_(element) {}

    Item read(std::optional<Slot> slot) {
        Block& whole = patch_.block("patch");
        readCell(whole, g9::LevelCell, required(element_, "PatchLevel"));
        readCell(whole, g9::ChannelCell, required(element_, "AmpSel"));
        readCell(whole, g9::TempoCell, required(element_, "Tempo"), g9::slowestTempo);
        const pugi::xml_node footswitches = required(element_, "PedalFunction");
        readCell(whole, g9::Footswitch1Cell, required(footswitches, "int", 0));
        readCell(whole, g9::Footswitch2Cell, required(footswitches, "int", 1));
        for (const g9::EditorModule& module : g9::editorModules()) {
            readModule(module);
        }
        patch_.setName(textOf(childNamed(element_, "Name")));
        return patch_.finish(textOf(childNamed(element_, "Comment")), slot);
    }

    // Where reading stopped.
    pugi::xml_node place() const { return at_; }

private:
    pugi::xml_node required(pugi::xml_node parent, std::string_view name, int index = 0) {
        const pugi::xml_node child = childNamed(parent, name, index);
        if (!child) {
            at_ = parent;
            fail("<{}> lacks {}<{}>", parent.name(), index > 0 ? "another " : "", name);
        }
        return child;
    }

    void readModule(const g9::EditorModule& module) {
        const pugi::xml_node element = required(element_, module.element);
        Block& block = patch_.block(module.block);
        for (int cell = 0; cell < std::ssize(block.cells); ++cell) {
            const pugi::xml_node parent = module.shape == g9::ModuleShape::Pedal
                                              ? required(element, "PedalParm", cell / g9::cellsInAnAssignment)
                                              : element;
            readCell(block, cell, required(parent, g9::cellElement(module.shape, cell)));
        }
    }

    void readCell(Block& block, int cell, pugi::xml_node element, int zero = 0) {
        constexpr double beyondAnyField = 1e15;
        const std::string_view text = trim(element.child_value());
        const auto number = equalsIgnoringCase(text, "true")    ? 1
                            : equalsIgnoringCase(text, "false") ? 0
                                                                : parseNumber(text);
        if (!number || *number != std::floor(*number)) {
            at_ = element;
            fail("<{}> must be a whole number, true or false, not \"{}\"", element.name(), text);
        }
        patch_.set(block, cell, static_cast<std::int64_t>(std::clamp(*number, -beyondAnyField, beyondAnyField)) - zero,
                   text);
    }

    pugi::xml_node element_;
    pugi::xml_node at_;
    g9::EditorPatch patch_;
};

bool isPatchElement(pugi::xml_node element) {
    return equalsIgnoringCase(element.attribute("xsi:type").value(), "Patch") || childNamed(element, "PatchLevel");
}

// The element between the root and the patches is named after the set, and libraries nest in ways of their own.
void findPatches(pugi::xml_node parent, std::vector<pugi::xml_node>& found) {
    for (const pugi::xml_node child : parent) {
        if (isPatchElement(child)) {
            found.push_back(child);
        } else {
            findPatches(child, found);
        }
    }
}

bool isFiller(const Item& item) {
    return item.metadata.notes == g9::fillerComment && item.patch.name.empty() &&
           item.patch.blocks == defaultPatch(g9::device()).blocks;
}

void read(const Source& source, Reading& reading) {
    const std::string root = lowerAscii(xmlRootName(source.text()));
    if (root.starts_with("g7ed_")) {
        fail("it is a G7ED file, for the Zoom G7.1ut, which Patchkeep does not support; it reads those of the G9.2tt");
    }
    const bool isSet = root == "g9ed_patchset";
    if (!isSet && root != "g9ed_patchlibraries" && root != "g9ed_patches") {
        reading.holds = root.starts_with("g9ed_print") ? "it is a G9ED printout, which cannot rebuild a patch"
                                                       : "it holds G9ED's presets for one module, and no whole patch";
        return;
    }
    pugi::xml_document document;
    parseXml(source.text(), document);
    std::vector<pugi::xml_node> elements;
    findPatches(document.document_element(), elements);
    XmlLines lines(source.text());
    for (int index = 0; index < std::ssize(elements); ++index) {
        PatchReader reader(elements[index]);
        Item item;
        try {
            item = reader.read(isSet && index < g9::slotCount ? std::optional(Slot{Area::User, index}) : std::nullopt);
        } catch (const Error& error) {
            reading.addProblem(fmt::format("line {}: patch {} \"{}\": {}", lines.of(reader.place()), index + 1,
                                           trim(textOf(childNamed(elements[index], "Name"))), error.what()));
            continue;
        }
        if (!isFiller(item)) {
            reading.add(std::move(item));
        }
    }
    reading.holds = "it is a G9ED file with no patch in it";
}

bool recognises(const Source& source) {
    const std::string root = lowerAscii(xmlRootName(source.text()).substr(0, 5));
    return root == "g9ed_" || root == "g7ed_";
}

}  // namespace
}  // namespace xex

const Importer g9edXmlImporter{xex::recognises, xex::read};

}  // namespace patchkeep
