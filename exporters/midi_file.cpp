#include "exporters/midi_file.h"

#include "exporters/syx.h"

namespace patchkeep {
namespace {

// At 120 beats a minute, a tick is then a millisecond.
constexpr int ticksAQuarterNote = 500;
constexpr int microsecondsAQuarterNote = 500'000;
constexpr std::size_t cableBytesASecond = 3125;
constexpr std::size_t ticksBetweenMessages = 50;

void appendVariableLength(Bytes& track, std::size_t value) {
    if (value >> 28 != 0) {
        fail("a message of {} is too large for a MIDI file", counted(value, "byte"));
    }
    for (int shift = 21; shift > 0; shift -= 7) {
        if (value >> shift != 0) {
            track.push_back(lowByte(value >> shift | 0x80));
        }
    }
    track.push_back(lowByte(value & 0x7F));
}

}  // namespace

Bytes writeMidiFile(std::span<const Item> items) {
    const Bytes stream = writeSyx(items);
    Bytes track = bytesOf({0, 0xFF, 0x51, 3});
    appendBigEndian(track, microsecondsAQuarterNote, 3);
    std::size_t wait = 0;
    for (const ByteView message : splitMessages(stream)) {
        appendVariableLength(track, wait);
        track.push_back(sysexStart);
        appendVariableLength(track, message.size() - 1);
        append(track, message.subspan(1));
        wait = message.size() * 1000 / cableBytesASecond + ticksBetweenMessages;
    }
    appendVariableLength(track, wait);
    append(track, {0xFF, 0x2F, 0});

    Bytes file = toBytes(asBytes("MThd"));
    // Six bytes follow: format 0, one track, and the division.
    append(file, {0, 0, 0, 6, 0, 0, 0, 1});
    appendBigEndian(file, ticksAQuarterNote, 2);
    append(file, asBytes("MTrk"));
    appendBigEndian(file, track.size(), 4);
    append(file, track);
    return file;
}

}  // namespace patchkeep
