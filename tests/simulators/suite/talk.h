#pragma once

#include "tests/simulators/simulator.h"

namespace patchkeep::test {

// A simulator on its cable.
struct Bench {
    explicit Bench(std::string_view device, const sim::Setup& setup = {})
        : unit(sim::makeSimulator(device, setup)), port(*unit) {}

    // All that arrives in that time.
    Bytes listen(Duration time) {
        Bytes heard;
        for (const Duration end = port.now() + time; port.now() < end;) {
            append(heard, port.receive(end - port.now()));
        }
        return heard;
    }

    Bytes ask(ByteView message, Duration time = std::chrono::seconds(5)) {
        port.send(message);
        return listen(time);
    }

    // In hex, without spaces in the answer.
    std::string askHex(std::string_view message, Duration time = std::chrono::seconds(5)) {
        return toHex(ask(fromHex(message).value(), time));
    }

    std::unique_ptr<sim::Simulator> unit;
    sim::SimulatedPort port;
};

inline std::string hexOf(std::string_view spaced) {
    return toHex(fromHex(spaced).value());
}

}  // namespace patchkeep::test
