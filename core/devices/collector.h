#pragma once

#include <string>

#include "core/midi/sysex.h"

namespace patchkeep {

// Some units send many items as one: an Axe-Fx bank is one message, and GNX1 amps come between two markers.
enum class Framing { Alone, OpensGroup, InGroup };

// Where a collector reports what the messages amount to.
class Findings {
public:
    virtual ~Findings() = default;
    // The messages of one whole item.
    virtual void dump(Bytes messages, std::size_t offset, Framing framing = Framing::Alone) = 0;
    // Something is lost. `what` is a sentence without its place: `preset 17 "Lead" has a wrong checksum`.
    virtual void damaged(const std::string& what, std::size_t offset) = 0;
    // A request, an acknowledgement or the like, which holds nothing to keep.
    virtual void chatter() = 0;
    // A whole message of this device that the codec does not know.
    virtual void unknown(const Message& message) = 0;
};

// Gathers one device's messages into dumps, and checks that they are sound.
class Collector {
public:
    explicit Collector(Findings& findings) : findings_(findings) {}
    virtual ~Collector() = default;

    // The message may be cut off.
    virtual void take(const Message& message) = 0;
    // Another device's message came. Whatever can stand as it is should be reported now, to keep the file's order.
    virtual void giveWay() {}
    virtual void finish() {}

protected:
    Findings& findings() const { return findings_; }

private:
    Findings& findings_;
};

// For a device whose dumps are one message each.
class MessageCollector : public Collector {
public:
    // `aMessage` is how a report starts: "an Axe-Fx message".
    MessageCollector(Findings& findings, std::string_view aMessage) : Collector(findings), aMessage_(aMessage) {}

    void take(const Message& message) final;

private:
    // The message may be cut off.
    virtual bool isDump(ByteView message) const = 0;
    virtual void takeDump(const Message& message) = 0;
    // The message is whole, and no dump.
    virtual bool isChatter(ByteView message) const = 0;

    std::string_view aMessage_;
};

// `preset 17 "Lead"`; an empty slot or name is left out.
std::string describeDump(std::string_view noun, std::string_view slot, ByteView nameField);

}  // namespace patchkeep
