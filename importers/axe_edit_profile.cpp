#include <cmath>
#include <set>

#include "core/devices/fractal/fractal.h"
#include "importers/axe_edit_lists.h"

namespace patchkeep::axe_edit {
namespace {

constexpr Raw highestWideRaw = 65534;
constexpr int mostDecimals = 6;

enum class Law { Linear, Logarithmic, Steps, Wide };
constexpr EnumNames<Law, 4> lawNames{"paramType", {"lin", "log", "int", "16b"}};

// A profile numbers the factory cabs, and leaves their names to the axeml.
bool isPlaceholder(std::string_view item) {
    constexpr std::string_view prefix = "factory ";
    return lowerAscii(item).starts_with(prefix) && parseInteger(item.substr(prefix.size())).has_value();
}

// Labels such as "-24" to "24" are a run of numbers, and can be compared as such.
void useNumbersIfEven(ParameterDefinition& parameter, Span& span) {
    const LabelList& names = parameter.names;
    if (names.size() < 2 || std::ssize(names) != span.rawMax - span.rawMin + 1) {
        return;
    }
    const auto first = parseInteger(names[0].text);
    const auto second = parseInteger(names[1].text);
    if (!first || !second || *first == *second || std::max(std::abs(*first), std::abs(*second)) > UINT16_MAX) {
        return;
    }
    const auto numberAt = [&](Raw raw) { return *first + (*second - *first) * (raw - span.rawMin); };
    if (std::ranges::all_of(names, [&](const Label& name) { return parseInteger(name.text) == numberAt(name.raw); })) {
        span.shownMin = static_cast<double>(*first);
        span.shownMax = static_cast<double>(numberAt(span.rawMax));
        parameter.names.clear();
    }
}

void readSteps(const Element& element, ParameterDefinition& parameter, Span& span) {
    span.rawMin = element.requiredInteger("minimum");
    span.rawMax = element.requiredInteger("maximum");
    std::map<Raw, std::string> items;
    for (const auto& [name, value] : element.attributes) {
        constexpr std::string_view prefix = "item";
        const auto index = lowerAscii(name).starts_with(prefix) ? parseInteger(name.substr(prefix.size())) : -1;
        if (index && *index >= 0 && *index <= span.rawMax - span.rawMin && !trim(value).empty() &&
            !isPlaceholder(value)) {
            items[span.rawMin + static_cast<Raw>(*index)] = trim(value);
        }
    }
    for (auto& [raw, text] : items) {
        parameter.names.push_back({raw, std::move(text)});
    }
    parameter.decimals = 0;
    useNumbersIfEven(parameter, span);
}

// Nothing for a range that shows no value: the editor has such for its spare parameters.
std::optional<ParameterDefinition> readRange(const Element& element, Raw highestRaw) {
    const auto law = lawNames.find(lowerAscii(element.get("paramType")));
    const auto low = element.number("minimum");
    const auto high = element.number("maximum");
    if (!law) {
        fail("{} has paramType=\"{}\"; it takes LIN, LOG, INT or 16B", element.place(), element.get("paramType"));
    }
    if (!low || !high) {
        fail("{} lacks its minimum or its maximum", element.place());
    }
    if (*low == *high || (law == Law::Logarithmic && std::min(*low, *high) <= 0) ||
        (law == Law::Steps && *low > *high)) {
        return std::nullopt;
    }
    ParameterDefinition parameter{.part = {cellIn(element, "paramID")},
                                  .logarithmic = law == Law::Logarithmic,
                                  .decimals = element.integer("precision").value_or(0),
                                  .unit = element.get("unit"),
                                  .isWide = law == Law::Wide && highestRaw < highestWideRaw};
    if (parameter.decimals < 0 || parameter.decimals > mostDecimals) {
        fail("{} has precision=\"{}\"; it takes 0 to {}", element.place(), parameter.decimals, mostDecimals);
    }
    Span span{0, law == Law::Wide ? highestWideRaw : highestRaw, *low, *high};
    if (law == Law::Steps) {
        readSteps(element, parameter, span);
    } else if (!element.get("zeroVal").empty()) {
        parameter.names.push_back({0, element.get("zeroVal")});
    }
    parameter.span = span;
    return parameter;
}

// All that tells two ranges apart.
std::string rangeKey(const ParameterDefinition& parameter) {
    const Span span = parameter.span.value_or(Span{});
    std::string key = fmt::format("{} {} {} {} {} {} {} {}", span.rawMin, span.rawMax, span.shownMin, span.shownMax,
                                  parameter.logarithmic, parameter.decimals, parameter.isWide, parameter.unit);
    for (const Label& name : parameter.names) {
        key += fmt::format("\n{} {}", name.raw, name.text);
    }
    return key;
}

// A profile repeats every parameter for every type of its block. The first range holds for all, and each other one is
// kept once, with the types that have it.
class ProfileLayout {
public:
    explicit ProfileLayout(Raw highestRaw) : highestRaw_(highestRaw) {}

    void add(const Element& element, std::optional<int> typeCell, std::optional<int> type) {
        const int cell = cellIn(element, "paramID");
        cellCount_ = std::max(cellCount_, cell + 1);
        auto parameter = readRange(element, highestRaw_);
        if (!parameter) {
            return;
        }
        const bool isFirst = cells_.insert(cell).second;
        const bool isForType = !isFirst && typeCell >= 0 && type && cell != typeCell;
        if (!isFirst && !isForType) {
            return;
        }
        const auto [known, isNew] = ranges_.try_emplace({cell, rangeKey(*parameter)}, parameters_.size());
        if (isNew) {
            parameters_.push_back(std::move(*parameter));
        }
        if (CellCondition& when = parameters_[known->second].when; isForType && (isNew || !when.values.empty())) {
            when.cell = typeCell.value_or(0);
            when.values.push_back(type.value_or(0));
        }
    }

    int cellCount() const { return cellCount_; }
    std::size_t rangeCount() const { return cells_.size(); }
    std::vector<ParameterDefinition> take() { return std::move(parameters_); }

private:
    Raw highestRaw_;
    int cellCount_ = 0;
    std::set<int> cells_;
    // Indexes into parameters_.
    std::map<std::pair<int, std::string>, std::size_t> ranges_;
    std::vector<ParameterDefinition> parameters_;
};

// Of an <Effect>, or of a <Parameter> of the flat form.
std::optional<int> codeOfEffect(const Element& element) {
    const std::string name = element.get("effectType");
    if (const EffectType* type = effectTypeNamed(name)) {
        return type->code;
    }
    if (const auto code = element.integer("effectID"); code >= fractal::firstBlockCode) {
        return code;
    }
    const auto number = parseInteger(name);
    for (const EffectType& type : effectTypes()) {
        if (type.code >= fractal::firstBlockCode && (number == type.code || number == type.typeId)) {
            return type.code;
        }
    }
    return std::nullopt;
}

}  // namespace

Digest digestProfile(const Element& root, Raw highestRaw) {
    Digest digest;
    std::map<int, ProfileLayout> layouts;
    std::set<std::string> unknown;
    for (const Element& child : root.children) {
        if (!child.is("Effect") && !child.is("Parameter")) {
            continue;
        }
        const auto code = codeOfEffect(child);
        if (!code) {
            unknown.insert(fmt::format("\"{}\"", child.get("effectType")));
            continue;
        }
        ProfileLayout& layout = layouts.try_emplace(*code, highestRaw).first->second;
        const auto typeCell = child.integer("variantParamID");
        if (child.is("Parameter")) {
            layout.add(child, typeCell, child.integer("effectVariantID"));
        }
        for (const Element& variant : child.children) {
            if (variant.is("Parameter")) {
                layout.add(variant, std::nullopt, std::nullopt);
            }
            for (const Element* parameter : variant.all("Parameter")) {
                layout.add(*parameter, typeCell, variant.integer("effectVariantID"));
            }
        }
    }
    if (!unknown.empty()) {
        digest.warnings.push_back(fmt::format("no block is known for the effectType {}, so those ranges are not used",
                                              joinSome({unknown.begin(), unknown.end()}, 5)));
    }
    std::size_t ranges = 0;
    for (auto& [code, layout] : layouts) {
        ranges += layout.rangeCount();
        digest.cellCounts[code] = layout.cellCount();
        digest.definitions.layouts.push_back({code, layout.take()});
    }
    digest.contents = {counted(layouts.size(), "block type"), counted(ranges, "range")};
    return digest;
}

}  // namespace patchkeep::axe_edit
