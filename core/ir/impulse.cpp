#include "core/ir/impulse.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <numeric>

#include "core/base/error.h"

namespace patchkeep {

double energyOf(std::span<const double> samples) {
    return std::inner_product(samples.begin(), samples.end(), samples.begin(), 0.0);
}

Samples fitImpulse(Samples samples, std::size_t length) {
    const bool isCut = samples.size() > length && energyOf(std::span(samples).subspan(length)) > 0;
    samples.resize(length);
    const std::size_t fade = isCut ? length / 8 : 0;
    for (std::size_t fromEnd = 0; fromEnd < fade; ++fromEnd) {
        samples[length - 1 - fromEnd] *=
            (1 - std::cos(std::numbers::pi * static_cast<double>(fromEnd) / static_cast<double>(fade))) / 2;
    }
    const double energy = energyOf(samples);
    if (!std::isnormal(energy)) {
        fail("the impulse response is silent in its first {} samples", length);
    }
    // A response that is at the level already keeps its exact samples.
    constexpr double sameLevel = 1e-6;
    if (std::abs(energy - 1) > sameLevel) {
        std::ranges::transform(samples, samples.begin(), [&](double sample) { return sample / std::sqrt(energy); });
    }
    return samples;
}

std::vector<ResponsePoint> frequencyResponse(std::span<const double> samples, int points) {
    constexpr double lowest = 20;
    constexpr double highest = 20'000;
    constexpr double quietest = 1e-6;
    std::vector<ResponsePoint> response;
    for (int point = 0; point < points; ++point) {
        const double hertz = lowest * std::pow(highest / lowest, static_cast<double>(point) / std::max(points - 1, 1));
        const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * hertz / impulseRate);
        std::complex<double> sum;
        for (const double sample : samples) {
            sum = sum * turn + sample;
        }
        response.push_back({hertz, 20 * std::log10(std::max(std::abs(sum), quietest))});
    }
    return response;
}

}  // namespace patchkeep
