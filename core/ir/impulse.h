#pragma once

#include <span>
#include <vector>

namespace patchkeep {

// An impulse response at impulseRate. Full scale is 1.
using Samples = std::vector<double>;

constexpr int impulseRate = 48'000;

// The sum of the squared samples.
double energyOf(std::span<const double> samples);

// Exactly `length` samples of energy 1, which is the level of the units' own cabs. A shorter response is padded with
// silence, and a longer one is cut and faded out. Throws an Error if nothing but silence is left.
Samples fitImpulse(Samples samples, std::size_t length);

struct ResponsePoint {
    double hertz = 0;
    // 0 is the level of a single full-scale sample.
    double decibels = 0;
};

// At frequencies evenly spaced on a logarithmic scale from 20 Hz to 20 kHz. No level is below -120 dB.
std::vector<ResponsePoint> frequencyResponse(std::span<const double> samples, int points = 256);

}  // namespace patchkeep
