#pragma once

#include <chrono>

#include "core/base/bytes.h"

namespace patchkeep {

using Duration = std::chrono::microseconds;

// A 5-pin cable carries 3,125 bytes a second.
constexpr Duration wireTime(std::size_t bytes) {
    return Duration(320 * static_cast<Duration::rep>(bytes));
}

// Both directions of a MIDI connection, with its clock, so that tests can replace cable and time together.
class Port {
public:
    virtual ~Port() = default;

    // Takes one whole message and returns at once, before its bytes have left. Throws an Error if the port is gone.
    virtual void send(ByteView message) = 0;
    // Returns the next piece of the incoming byte stream as soon as there is one, or nothing after `timeout`. A piece
    // may be a part of a message, or several. Throws an Error if the port is gone.
    virtual Bytes receive(Duration timeout) = 0;
    // Since some fixed moment. Waiting in receive() is the only way to let time pass.
    virtual Duration now() const = 0;
    // send() throws an Error for a longer message, which the back end would lose without a word.
    virtual std::size_t largestMessage() const { return SIZE_MAX; }
};

}  // namespace patchkeep
