#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "core/base/error.h"

namespace patchkeep {

// Not an Error, so that code which carries on after a bad file does not carry on after this.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("stopped on request") {}
};

// How long work reports to its caller and learns that it should stop. Either function may be empty.
struct Progress {
    // `total` is 0 where it is unknown.
    std::function<void(std::string_view what, std::size_t done, std::size_t total)> onStep;
    std::function<bool()> isCancelled;

    void throwIfCancelled() const {
        if (isCancelled && isCancelled()) {
            throw Cancelled();
        }
    }

    void step(std::string_view what, std::size_t done, std::size_t total) const {
        throwIfCancelled();
        if (onStep) {
            onStep(what, done, total);
        }
    }
};

}  // namespace patchkeep
