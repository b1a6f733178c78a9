#include "core/patch/scenes.h"

#include "core/base/error.h"

namespace patchkeep {
namespace {

const ParameterSpec* sceneParameter(const Block& block, std::string_view stem, int scene) {
    return block.find(scene == 1 ? std::string(stem) : fmt::format("{}_scene{}", stem, scene));
}

}  // namespace

int sceneCount(const Patch& patch) {
    int count = 1;
    for (const Block& block : patch.blocks) {
        while (sceneParameter(block, "bypass", count + 1) != nullptr) {
            ++count;
        }
    }
    return count;
}

const ParameterSpec* switchInScene(const Block& block, int scene) {
    if (const ParameterSpec* own = scene == 1 ? nullptr : sceneParameter(block, "bypass", scene)) {
        return own;
    }
    const ParameterSpec* on = block.find(Common::On);
    return on != nullptr ? on : block.find(Common::Bypass);
}

bool isOnInScene(const Block& block, int scene) {
    const ParameterSpec* toggle = switchInScene(block, scene);
    return toggle == nullptr || (block.get(*toggle) != 0) == (toggle->common == Common::On);
}

const Block& halfInScene(const Patch& patch, const Block& block, int scene) {
    const Block* yHalf = block.spec->yHalf != nullptr ? patch.block(block.spec->yHalf->id) : nullptr;
    const ParameterSpec* choice = sceneParameter(block, "xy", scene);
    // Firmware from before scenes has one choice for the whole preset.
    if (choice == nullptr) {
        choice = block.find("y_active");
    }
    return yHalf != nullptr && choice != nullptr && block.get(*choice) != 0 ? *yHalf : block;
}

}  // namespace patchkeep
