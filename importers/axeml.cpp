#include <set>

#include "core/devices/fractal/fractal.h"
#include "importers/axe_edit_lists.h"

namespace patchkeep::axe_edit {
namespace {

constexpr int ampModelCell = 0;
constexpr std::array<int, 2> cabModelCells{0, 2};

// "0,2,4"
CellCondition conditionIn(const Element& element, std::string_view attribute, std::optional<int> cell) {
    CellCondition condition;
    if (const std::string text = element.get(attribute); cell && !text.empty()) {
        condition.cell = *cell;
        for (const std::string& word : split(text, ',')) {
            const auto value = parseInteger(trim(word));
            if (!value || *value < 0 || *value > UINT16_MAX) {
                fail("{} has {}=\"{}\", which is not a list of values", element.place(), attribute, text);
            }
            condition.values.push_back(static_cast<Raw>(*value));
        }
    }
    return condition;
}

// One <EffectParameters> with its <EditorControls>.
class AxemlLayout {
public:
    AxemlLayout(const Element& list, int code) : list_(list), layout_{code} {
        for (const Element* parameter : list.all("EffectParameter")) {
            const int cell = cellIn(*parameter, "id");
            cells_[lowerAscii(parameter->get("name"))] = cell;
            ParameterDefinition ends{
                .part = {cell}, .lowest = parameter->get("minVal"), .highest = parameter->get("maxVal")};
            if (!ends.lowest.empty() || !ends.highest.empty()) {
                layout_.parameters.push_back(std::move(ends));
            }
        }
    }

    void addControls(const Element& controls) {
        const auto variants = controls.all("EffectVariant");
        std::optional<int> typeCell = cellNamed(controls.get("typeParameter"));
        if (const auto own = list_.integer("typeParam"); !typeCell && own >= 0) {
            typeCell = own;
        }
        const auto subtypeCell = cellNamed(controls.get("subtypeParameter"));
        for (const Element* variant : variants) {
            // A lone variant is the layout of every type.
            const CellCondition type = conditionIn(*variant, "value", variants.size() > 1 ? typeCell : std::nullopt);
            for (const Element* page : variant->all("Page")) {
                const CellCondition subtype = conditionIn(*page, "subType", subtypeCell);
                addPage(*page, subtype.values.empty() ? type : subtype, subtypeCell);
            }
        }
    }

    void addNames(int cell, const LabelList& names) {
        if (!names.empty()) {
            layout_.parameters.push_back({.part = {cell}, .names = names});
        }
    }

    // The editor numbers its own stand-ins far beyond the stored parameters.
    int storedCount() const {
        std::set<int> cells;
        std::ranges::transform(cells_, std::inserter(cells, cells.end()), [](const auto& each) { return each.second; });
        int count = 0;
        while (cells.contains(count)) {
            ++count;
        }
        return count;
    }

    LayoutDefinition take() { return std::move(layout_); }

private:
    std::optional<int> cellNamed(const std::string& symbol) const {
        const auto found = symbol.empty() ? cells_.end() : cells_.find(lowerAscii(symbol));
        return found == cells_.end() ? std::nullopt : std::optional(found->second);
    }

    std::optional<CellPart> partOf(const Element& control) const {
        constexpr int cellBits = 16;
        const auto group = cellNamed(control.get("toggleGroup"));
        if (const auto bit = control.integer("toggleParameterBit"); group && bit) {
            if (*bit < 0 || *bit >= cellBits) {
                fail("{} switches bit {}, and a value has bits 0 to {}", control.place(), *bit, cellBits - 1);
            }
            return CellPart{*group, 1 << *bit};
        }
        const auto cell = cellNamed(control.get("parameterName"));
        return cell ? std::optional(CellPart{*cell}) : std::nullopt;
    }

    void addPage(const Element& element, const CellCondition& when, std::optional<int> subtypeCell) {
        PageDefinition page{element.get("name"), when};
        for (const Element* control : element.all("EditorControl")) {
            if (const auto part = partOf(*control)) {
                const CellCondition own = conditionIn(*control, "subType", subtypeCell);
                page.controls.push_back({*part, own});
                addLabel(*part, own.values.empty() ? when : own, control->get("name"));
            }
        }
        layout_.pages.push_back(std::move(page));
    }

    // A parameter's first label holds for every type that has no other for it.
    void addLabel(CellPart part, const CellCondition& when, const std::string& label) {
        if (label.empty() || !labelled_.emplace(part, when).second) {
            return;
        }
        const auto [first, isFirst] = firstLabels_.try_emplace(part, label);
        if (isFirst || (first->second != label && !when.values.empty())) {
            layout_.parameters.push_back({part, isFirst ? CellCondition{} : when, label});
        }
    }

    const Element& list_;
    LayoutDefinition layout_;
    // By symbol, in lower case.
    std::map<std::string, int> cells_;
    std::map<CellPart, std::string> firstLabels_;
    std::set<std::pair<CellPart, CellCondition>> labelled_;
};

LabelList poolNames(const Element& root, std::string_view pool, std::string_view entryName) {
    LabelList names;
    for (const Element* each : root.all(pool)) {
        for (const Element* entry : each->all(entryName)) {
            const int id = entry->requiredInteger("id");
            if (id < 0 || id > UINT16_MAX) {
                fail("{} has the id {}, which no preset can hold", entry->place(), id);
            }
            if (!entry->get("name").empty()) {
                names.push_back({id, entry->get("name")});
            }
        }
    }
    return names;
}

}  // namespace

int cellIn(const Element& element, std::string_view attribute) {
    const int cell = element.requiredInteger(attribute);
    if (cell < 0 || cell >= Series::longest) {
        fail("{} has {}=\"{}\"; a parameter's id is 0 to {}", element.place(), attribute, cell, Series::longest - 1);
    }
    return cell;
}

Digest digestAxeml(const Element& root) {
    Digest digest;
    // By the type's name, in lower case.
    std::map<std::string, int> codes;
    for (const EffectType& type : effectTypes()) {
        codes[lowerAscii(type.name)] = type.code;
    }
    const auto instances = root.all("EffectPoolInstance");
    for (const Element* instance : instances) {
        if (const int code = instance->requiredInteger("id"); code >= fractal::firstBlockCode) {
            codes.try_emplace(lowerAscii(instance->get("type")), code);
            if (!instance->get("name").empty()) {
                digest.definitions.blockLabels[code] = instance->get("name");
            }
        }
    }
    std::map<int, AxemlLayout> layouts;
    for (const Element* list : root.all("EffectParameters")) {
        const auto code = codes.find(lowerAscii(list->get("name")));
        const bool isUsed = code != codes.end() && layouts.try_emplace(code->second, *list, code->second).second;
        if (!isUsed && !list->children.empty()) {
            digest.warnings.push_back(
                fmt::format("{} is for no block, or for one that has a list already, and is not used", list->place()));
        }
    }
    const auto layoutNamed = [&](const std::string& name) -> AxemlLayout* {
        const auto code = codes.find(lowerAscii(name));
        const auto found = code == codes.end() ? layouts.end() : layouts.find(code->second);
        return found == layouts.end() ? nullptr : &found->second;
    };
    for (const Element* controls : root.all("EditorControls")) {
        if (AxemlLayout* layout = layoutNamed(controls->get("name"))) {
            layout->addControls(*controls);
        }
    }
    const LabelList amps = poolNames(root, "AmpPool", "Amp");
    const LabelList cabs = poolNames(root, "CabPool", "Cab");
    const auto poolLayout = [&](const char* type) -> AxemlLayout& {
        static const Element noList;
        return layouts.try_emplace(codes[type], noList, codes[type]).first->second;
    };
    poolLayout("amp").addNames(ampModelCell, amps);
    for (const int cell : cabModelCells) {
        poolLayout("cab").addNames(cell, cabs);
    }
    for (auto& [code, layout] : layouts) {
        digest.cellCounts[code] = layout.storedCount();
        digest.definitions.layouts.push_back(layout.take());
    }
    digest.contents = {counted(digest.definitions.blockLabels.size(), "block"),
                       counted(root.all("EffectParameter").size(), "parameter"),
                       counted(root.all("Page").size(), "page")};
    for (const auto& [names, noun] : {std::pair(&amps, "amp name"), std::pair(&cabs, "cab name")}) {
        if (!names->empty()) {
            digest.contents.push_back(counted(names->size(), noun));
        }
    }
    return digest;
}

}  // namespace patchkeep::axe_edit
