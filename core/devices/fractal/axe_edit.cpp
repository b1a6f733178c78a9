#include "core/devices/fractal/axe_edit.h"

#include <cmath>

#include "core/devices/axefx/axefx.h"
#include "core/devices/axefx2/axefx2.h"

namespace patchkeep::axe_edit {
namespace {

struct ModelByte {
    int model;
    const Device& (*device)();
    std::string_view variant;
};
constexpr std::array<ModelByte, 5> modelBytes{{{0, axefx::device, "standard"},
                                               {1, axefx::device, "ultra"},
                                               {3, axefx2::device, "ii"},
                                               {6, axefx2::device, "xl"},
                                               {7, axefx2::device, "xl+"}}};

// The Axe-Fx II's tables before Quantum, with the first major version of each.
constexpr std::array<std::pair<std::string_view, int>, 6> firstMajorVersions{
    {{"early", 2}, {"7", 7}, {"9", 9}, {"10", 10}, {"12", 12}, {"before_q8", 13}}};

void collectElements(const Element& element, std::string_view name, std::vector<const Element*>& found) {
    for (const Element& child : element.children) {
        if (child.is(name)) {
            found.push_back(&child);
        } else {
            collectElements(child, name, found);
        }
    }
}

}  // namespace

const std::string* Element::find(std::string_view attribute) const {
    const auto found =
        std::ranges::find_if(attributes, [&](const auto& each) { return equalsIgnoringCase(each.first, attribute); });
    return found == attributes.end() ? nullptr : &found->second;
}

std::string Element::get(std::string_view attribute) const {
    const std::string* value = find(attribute);
    return value != nullptr ? std::string(trim(*value)) : "";
}

std::optional<double> Element::number(std::string_view attribute) const {
    constexpr double largest = 1e9;
    const std::string given = get(attribute);
    const auto value = parseNumber(given);
    if (!given.empty() && (!value || !(std::abs(*value) <= largest))) {
        fail("{} has {}=\"{}\", which is not a number of at most 9 digits", place(), attribute, given);
    }
    return value;
}

std::optional<int> Element::integer(std::string_view attribute) const {
    const auto value = number(attribute);
    if (value && *value != std::floor(*value)) {
        fail("{} has {}=\"{}\", which is not a whole number", place(), attribute, get(attribute));
    }
    return value ? std::optional(static_cast<int>(*value)) : std::nullopt;
}

int Element::requiredInteger(std::string_view attribute) const {
    const auto value = integer(attribute);
    if (!value) {
        fail("{} lacks its {}", place(), attribute);
    }
    return *value;
}

std::vector<const Element*> Element::all(std::string_view elementName) const {
    std::vector<const Element*> found;
    collectElements(*this, elementName, found);
    return found;
}

std::string Element::place() const {
    if (line != 0) {
        return fmt::format("line {}: <{}>", line, name);
    }
    return get("name").empty() ? fmt::format("a <{}>", name) : fmt::format("the <{}> \"{}\"", name, get("name"));
}

ListFormat formatOf(const Element& root) {
    return root.is("CONFIG") && root.all("Parameter").empty() ? ListFormat::Axeml : ListFormat::Profile;
}

std::span<const JsonShape> jsonShapes() {
    static constexpr auto shapes = std::to_array<JsonShape>({
        {"", "blocks", "EffectPool", "EffectPoolInstance"},
        {"", "parameterLists", "EffectParameterLists", "EffectParameters"},
        {"", "controllerLists", "ControllerParameterLists", "ControllerParameters"},
        {"", "layouts", "EffectLayouts", "EditorControls"},
        {"", "cabPool", "", "CabPool", true},
        {"", "ampPool", "", "AmpPool", true},
        {"", "effects", "", "Effect"},
        {"", "parameters", "", "Parameter"},
        {"EffectParameters", "parameters", "", "EffectParameter"},
        {"ControllerParameters", "parameters", "", "ControllerParameter"},
        {"EditorControls", "variants", "EffectVariants", "EffectVariant"},
        {"EffectVariant", "pages", "", "Page"},
        {"Page", "rows", "Parameters", "Row"},
        {"Page", "mixerRows", "Mixer", "Row"},
        {"Page", "controls", "", "EditorControl"},
        {"Row", "controls", "", "EditorControl"},
        {"CabPool", "cabs", "", "Cab"},
        {"AmpPool", "amps", "", "Amp"},
        {"Effect", "variants", "", "Variant"},
        {"Variant", "parameters", "", "Parameter"},
    });
    return shapes;
}

std::span<const EffectType> effectTypes() {
    static constexpr auto types = std::to_array<EffectType>({
        {"Compressor", 2, 100}, {"GraphicEQ", 3, 102},      {"ParametricEQ", 4, 104},    {"Amp", 5, 106},
        {"Cab", 6, 108},        {"Reverb", 7, 110},         {"Delay", 8, 112},           {"MultiDelay", 9, 114},
        {"Chorus", 10, 116},    {"Flanger", 11, 118},       {"Rotary", 12, 120},         {"Phaser", 13, 122},
        {"Wah", 14, 124},       {"Formant", 15, 126},       {"PanTrem", 16, 128},        {"Pitch", 17, 130},
        {"Filter", 18, 131},    {"Drive", 19, 133},         {"Enhancer", 20, 135},       {"EffectsLoop", 21, 136},
        {"Mixer", 22, 137},     {"FeedbackSend", 23, 142},  {"FeedbackReturn", 24, 143}, {"Synth", 25, 144},
        {"Vocoder", 26, 146},   {"MegaTap", 27, 147},       {"Crossover", 28, 148},      {"GateExpander", 29, 150},
        {"RingMod", 30, 152},   {"MultibandComp", 31, 154}, {"QuadChorus", 32, 156},     {"Resonator", 33, 158},
        {"VolPan", 34, 127},    {"NoiseGate", 35, 139},     {"Output", 36, 140},         {"Controllers", 37, 141},
        {"Looper", 38, 169},    {"Tone", 39, 170},          {"Modifier", 100, 1},
    });
    return types;
}

const EffectType* effectTypeNamed(std::string_view name) {
    const auto types = effectTypes();
    const auto found =
        std::ranges::find_if(types, [&](const EffectType& type) { return equalsIgnoringCase(type.name, name); });
    return found == types.end() ? nullptr : &*found;
}

std::optional<DeviceChoice> deviceOfModel(int model) {
    const auto found = std::ranges::find(modelBytes, model, &ModelByte::model);
    if (found == modelBytes.end()) {
        return std::nullopt;
    }
    return DeviceChoice{&found->device(), std::string(found->variant)};
}

int modelOf(const DeviceChoice& choice) {
    for (const ModelByte& each : modelBytes) {
        if (&each.device() == choice.device && each.variant == variantNamed(*choice.device, choice.variant)) {
            return each.model;
        }
    }
    fail("Axe-Edit's lists are for axefx and axefx2, and there are none for the {}", choice.device->info().label);
}

bool isAxeFx(const Device& device) {
    return &device == &axefx::device() || &device == &axefx2::device();
}

const Table& tableOfFirmware(const Device& device, std::string_view firmware) {
    const std::string word = lowerAscii(trim(firmware));
    const auto version = parseNumber(word);
    // The first generation has one table for all its firmware.
    if (&device == &axefx::device() && version) {
        return device.tables().forVersion(0);
    }
    if (&device == &axefx2::device()) {
        if (word.starts_with("quantum") || (word.starts_with('q') && parseNumber(word.substr(1)))) {
            return device.tables().edition("q8");
        }
        std::string_view edition = version > 0 ? firstMajorVersions.front().first : "";
        for (const auto& [name, major] : firstMajorVersions) {
            edition = name == word || version >= major ? name : edition;
        }
        if (!edition.empty()) {
            return device.tables().edition(edition);
        }
    }
    fail<UsageError>("\"{}\" is no firmware of the {}; give a version such as 9.02{}", firmware, device.info().label,
                     &device == &axefx2::device() ? ", or quantum" : "");
}

int majorVersionOf(const Table& table) {
    // The firmware that the first generation's table was taken from.
    constexpr int firstGeneration = 10;
    const auto found =
        std::ranges::find_if(firstMajorVersions, [&](const auto& each) { return each.first == table.edition; });
    return found != firstMajorVersions.end() ? found->second : table.edition.empty() ? firstGeneration : 1;
}

int usualCellCount(const BlockSpec& spec, const std::string& variant) {
    const auto& lengths = spec.layout->lengths;
    const auto found = lengths.find(lengths.contains(variant) ? variant : "");
    const int length = found == lengths.end() ? 0 : found->second;
    return spec.yHalf != nullptr && length % 2 == 0 && length >= 2 * spec.layout->half ? length / 2 : length;
}

}  // namespace patchkeep::axe_edit
