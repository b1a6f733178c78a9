#include "tests/bench/presets.h"

#include "tests/support/files.h"
#include "tests/support/items.h"

namespace patchkeep::test {

PresetMaker::PresetMaker(std::string_view device) {
    const Strings files = device == "axefx" ? Strings{"axefx/ultra_bank_a.syx", "axefx/ultra_bank_b.syx"}
                                            : Strings{"axefx2/banks/V12_All_Banks.syx"};
    for (const std::string& file : files) {
        std::ranges::move(readSysex(corpusFile(file)).items, std::back_inserter(models_));
    }
}

Bytes PresetMaker::next() {
    static const Strings words = split(
        "Velvet Brown Glass Iron Warm Dirty Space Night Blue Tight Huge Dry Lead Clean Crunch Echo Solo Wall Swell "
        "Fuzz Chime Growl Drone Pad",
        ' ');
    constexpr int knobsTurned = 12;
    const auto pick = [&](auto& list) -> auto& { return list[random_() % list.size()]; };
    Patch patch = pick(models_).patch;
    patch.slot.reset();
    patch.name = pick(words);
    patch.name += fmt::format(" {} {}", pick(words), ++made_);
    for (int turned = 0; turned < knobsTurned;) {
        Block& block = turned < 3 && patch.block("amp1") != nullptr ? *patch.block("amp1") : pick(patch.blocks);
        const auto parameters = block.parameters();
        const ParameterSpec* knob = parameters.empty() ? nullptr : pick(parameters);
        if (knob != nullptr && !knob->rule.spans.empty() && !knob->rule.labels) {
            const Span& span = knob->rule.spans.front();
            block.set(*knob, span.rawMin + static_cast<Raw>(random_() % (span.rawMax - span.rawMin + 1)));
            ++turned;
        }
    }
    return patch.device->encode(patch);
}

Bytes PresetMaker::many(std::size_t count) {
    Bytes file;
    for (std::size_t index = 0; index < count; ++index) {
        append(file, next());
    }
    return file;
}

}  // namespace patchkeep::test
