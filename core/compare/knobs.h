#pragma once

#include "core/patch/patch.h"

namespace patchkeep {

// What the signature and the exact score agree on.

// How much a block of the role counts in a patch's sound while it is on.
constexpr int roleWeight(Role role) {
    return role == Role::Amp ? 8 : role == Role::Cab || role == Role::Drive ? 4 : role == Role::Other ? 1 : 3;
}

// The share of its weight that a block has while it is off.
constexpr float offShare = 0.4F;

// Where a knob stands, from 0 to 1. The parameter must have a span.
float knobPosition(const Block& block, const ParameterSpec& spec);
// The same for gain, time or mix, on a scale that all devices share. Nothing if the block has no such knob.
std::optional<float> commonPosition(const Block& block, Common meaning);

}  // namespace patchkeep
