#pragma once

#include <functional>
#include <string>

#include "core/base/bytes.h"

namespace patchkeep {

constexpr Byte sysexStart = 0xF0;
constexpr Byte sysexEnd = 0xF7;
// Clock, active sensing and the like, which may come anywhere, even inside a message.
constexpr Byte firstRealTime = 0xF8;

struct Message {
    // From F0 on, without real-time bytes. Valid only during the call that receives it.
    ByteView bytes;
    // Of its F0, in the file or stream.
    std::size_t offset = 0;

    // A message that is not whole was cut off by another status byte or by the end of the data.
    bool isWhole() const { return bytes.back() == sysexEnd; }
};

// Turns a MIDI byte stream, delivered in pieces of any size, into SysEx messages.
class SysexAssembler {
public:
    using OnMessage = std::function<void(const Message&)>;
    // Receives what lies between messages, apart from real-time bytes.
    using OnOther = std::function<void(ByteView bytes, std::size_t offset)>;

    // A message that grows beyond `sizeLimit` is delivered as cut off.
    explicit SysexAssembler(OnMessage onMessage, OnOther onOther = {}, std::size_t sizeLimit = SIZE_MAX)
        : onMessage_(std::move(onMessage)), onOther_(std::move(onOther)), sizeLimit_(sizeLimit) {}

    void feed(ByteView bytes);
    // Delivers an open message as cut off: at the end of a file, or after a silence on a cable.
    void finish();
    bool isInsideMessage() const { return !open_.empty(); }

private:
    std::size_t feedOutside(ByteView bytes);
    std::size_t feedInside(ByteView bytes);

    OnMessage onMessage_;
    OnOther onOther_;
    std::size_t sizeLimit_;
    Bytes open_;
    std::size_t openedAt_ = 0;
    std::size_t position_ = 0;
};

// Views of the messages in bytes that hold whole messages and nothing else. Throws for any other bytes.
std::vector<ByteView> splitMessages(ByteView bytes);

// "Roland", or the id in hex for a manufacturer that is not listed.
std::string manufacturerOf(ByteView message);

}  // namespace patchkeep
