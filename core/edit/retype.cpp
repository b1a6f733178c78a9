#include "core/edit/retype.h"

namespace patchkeep {
namespace {

std::optional<Raw> rawShowingAlike(const DisplayRule& from, Raw raw, const DisplayRule& to) {
    if (!from.allows(raw) || from.isKnown() != to.isKnown() ||
        (from.show(raw).isNumber && from.unit.empty() != to.unit.empty())) {
        return std::nullopt;
    }
    if (to.allows(raw) && to.showWithUnit(raw) == from.showWithUnit(raw)) {
        return raw;
    }
    try {
        return to.parse(from.showWithUnit(raw));
    } catch (const Error&) {
        return std::nullopt;
    }
}

}  // namespace

Strings retype(Block& block, Raw type) {
    const Block former = block;
    const ParameterSpec& chooser = block.selector() != nullptr ? *block.selector() : *block.find(Common::Model);
    if (block.selector() != nullptr) {
        block.setType(type);
    } else {
        block.set(chooser, type);
    }
    Strings reset;
    for (const ParameterSpec* spec : block.parameters()) {
        // Where the type has no parameters of its own, a range that is only inferred is no reason to change a value.
        if (spec->key == chooser.key || (block.selector() == nullptr && spec->inferred)) {
            continue;
        }
        const ParameterSpec* old = former.find(spec->key);
        const bool wasThere = old != nullptr && (old == spec || findParameter(former.form(), spec->key) != nullptr);
        const auto kept = wasThere ? rawShowingAlike(old->rule, former.get(*old), spec->rule) : std::nullopt;
        block.set(*spec, kept.value_or(spec->initial));
        if (!kept && !spec->sparse) {
            reset.push_back(spec->key);
        }
    }
    return reset;
}

}  // namespace patchkeep
