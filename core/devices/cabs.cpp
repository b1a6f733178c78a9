#include "core/devices/cabs.h"

#include <bit>
#include <cmath>

#include "core/devices/axefx2/axefx2.h"
#include "core/devices/draft.h"
#include "core/devices/name_field.h"
#include "core/devices/slots.h"

namespace patchkeep {
namespace {

constexpr double cabFullScale = 2147483648.0;
// On the FM3 this flag marks 32-bit floats. Whether late Axe-Fx II firmware does the same is unknown.
constexpr Byte perhapsFloatFormat = 0x80;

bool isFiniteAndDecays(std::span<const double> samples) {
    constexpr double loudest = 64;
    const std::size_t half = samples.size() / 2;
    return std::ranges::all_of(samples, [](double sample) { return std::abs(sample) < loudest; }) &&
           energyOf(samples.first(half)) > std::max(1e-12, 4 * energyOf(samples.subspan(half)));
}

// Empty if neither reading of the words makes sense.
Samples flaggedSamples(ByteView words) {
    Samples asFloats;
    Samples asIntegers;
    for (; words.size() >= 4; words = words.subspan(4)) {
        const std::uint32_t word = words[0] | words[1] << 8 | words[2] << 16 | std::uint32_t{words[3]} << 24;
        asFloats.push_back(std::bit_cast<float>(word));
        asIntegers.push_back(std::bit_cast<std::int32_t>(word) / cabFullScale);
    }
    return isFiniteAndDecays(asFloats) ? asFloats : isFiniteAndDecays(asIntegers) ? asIntegers : Samples{};
}

Samples decodedSamples(const Patch& patch) {
    if (patch.kind != Kind::Ir) {
        return {};
    }
    if (patch.blocks.empty()) {
        return startsWith(patch.part(axefx2::cabFormatPart), {perhapsFloatFormat})
                   ? flaggedSamples(patch.part(axefx2::cabSamplesPart))
                   : Samples{};
    }
    Samples samples;
    for (const Raw sample : patch.blocks.front().cells) {
        samples.push_back(sample / cabFullScale);
    }
    return samples;
}

Patch blankCab(const DeviceChoice& target) {
    const std::vector<Kind>& kinds = target.device->info().kinds;
    if (std::ranges::find(kinds, Kind::Ir) == kinds.end()) {
        fail("the {} does not take impulse responses; use axefx or axefx2", target.device->info().label);
    }
    return defaultPatch(*target.device, Kind::Ir, target.variant);
}

Slot safestCabSlot(const Patch& cab) {
    return {Slots(cab).area(Area::Scratch) != nullptr ? Area::Scratch : Area::Cab, 0};
}

// The slot of the same label on the target, if it has one.
std::optional<Slot> sameSlotOn(const Patch& target, std::optional<Slot> slot) {
    const Slots slots(target);
    const SlotArea* area = slot ? slots.area(slot->area) : nullptr;
    return area != nullptr && slot->index < area->count ? slot : std::nullopt;
}

}  // namespace

bool hasSamples(const Patch& patch) {
    return !decodedSamples(patch).empty();
}

Samples samplesOf(const Patch& cab) {
    Samples samples = decodedSamples(cab);
    if (cab.kind != Kind::Ir) {
        fail("the {} is not an impulse response", describe(cab));
    }
    if (samples.empty()) {
        const bool isUltraRes = startsWith(cab.part(axefx2::cabFormatPart), {axefx2::ultraResFormat});
        fail("the {} is in {}, which nobody has decoded; it can only be kept and sent unchanged", describe(cab),
             isUltraRes ? "Fractal's UltraRes format" : "a format of Fractal's own");
    }
    return samples;
}

DeviceChoice usualCabDevice() {
    return {&axefx2::device(), ""};
}

std::size_t cabLength(const DeviceChoice& target) {
    return blankCab(target).blocks.front().cells.size();
}

Item makeCab(const DeviceChoice& target, const Samples& samples, std::string_view name, std::optional<Slot> slot) {
    Patch cab = blankCab(target);
    std::vector<Raw>& cells = cab.blocks.front().cells;
    for (std::size_t at = 0; at < samples.size(); ++at) {
        // Full scale itself is one step more than a word holds.
        cells.at(at) =
            static_cast<Raw>(std::clamp(std::round(samples[at] * cabFullScale), -cabFullScale, cabFullScale - 1));
    }
    cab.name = storableName(name, target.device->nameLength(Kind::Ir));
    cab.slot = slot.value_or(safestCabSlot(cab));
    Item item = makeItem(cab);
    item.metadata.title = cab.name == name ? "" : name;
    return item;
}

Item convertCab(const Item& cab, const DeviceChoice& target, std::optional<Slot> slot) {
    const bool isSameDevice = cab.patch.device == target.device;
    const Patch blank =
        blankCab({target.device, isSameDevice && target.variant.empty() ? cab.patch.variant : target.variant});
    if (isSameDevice && blank.variant == cab.patch.variant) {
        return slot ? moveItem(cab, slot) : cab;
    }
    const std::optional<Slot> kept = slot ? slot : sameSlotOn(blank, cab.patch.slot);
    Item item;
    if (isSameDevice) {
        Patch converted = target.device->convert(cab.patch, blank.variant);
        converted.slot = kept.value_or(safestCabSlot(blank));
        item = makeItem(converted);
    } else {
        const Samples samples = samplesOf(cab.patch);
        const std::size_t length = cabLength(target);
        const bool titleIsFuller = cab.patch.name.empty() || cab.metadata.title.starts_with(cab.patch.name);
        const std::string& name = titleIsFuller && !cab.metadata.title.empty() ? cab.metadata.title : cab.patch.name;
        item = makeCab(target, fitImpulse(samples, length), name, kept);
        if (const double lost = samples.size() > length ? energyOf(std::span(samples).subspan(length)) : 0; lost > 0) {
            item.warnings.push_back(
                fmt::format("the {} holds {} samples, so the rest ({:.2f}% of the energy) is cut off",
                            target.device->info().label, length, 100 * lost / energyOf(samples)));
        }
    }
    const std::string title = cab.metadata.title.empty() ? item.metadata.title : cab.metadata.title;
    item.metadata = cab.metadata;
    item.metadata.title = title;
    item.warnings.insert(item.warnings.begin(), cab.warnings.begin(), cab.warnings.end());
    if (!kept) {
        item.warnings.push_back(fmt::format("it is addressed to {}; choose another slot with --slot",
                                            target.device->slotLabel(*item.patch.slot)));
    }
    return item;
}

std::vector<Item> cabsInside(const Patch& system) {
    std::vector<Item> cabs;
    if (system.device == &axefx2::device() && system.kind == Kind::System) {
        std::ranges::transform(axefx2::cabsInSystem(system), std::back_inserter(cabs), makeItem);
    }
    return cabs;
}

}  // namespace patchkeep
