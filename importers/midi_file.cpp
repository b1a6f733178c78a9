#include "importers/midi_file.h"

#include "core/devices/dump_reader.h"

namespace patchkeep {
namespace smf {
namespace {

constexpr Byte metaEvent = 0xFF;
constexpr Byte endOfTrack = 0x2F;
constexpr std::size_t chunkHeaderSize = 8;
constexpr std::size_t riffHeaderSize = 20;

std::optional<std::size_t> headerOffset(ByteView file) {
    const std::string_view bytes = asText(file);
    const bool wrapped = bytes.size() > riffHeaderSize && bytes.starts_with("RIFF") && bytes.substr(8, 4) == "RMID";
    const std::size_t offset = wrapped ? riffHeaderSize : 0;
    return bytes.substr(offset).starts_with(std::string_view("MThd\0", 5)) ? std::optional(offset) : std::nullopt;
}

std::size_t variableLength(ByteReader& events) {
    constexpr int mostBytes = 4;
    std::size_t value = 0;
    for (int count = 0; count < mostBytes; ++count) {
        const int byte = events.byte();
        value = value << 7 | (byte & 0x7F);
        if (byte < 0x80) {
            return value;
        }
    }
    fail("it has a number of more than {} bytes", mostBytes);
}

// Joins the F0 and F7 events of one track into messages.
class TrackReader {
public:
    TrackReader(ByteView file, DumpReader& dumps)
        : file_(file), assembler_([this, &dumps](const Message& message) {
              const bool inPiece = message.offset >= fed_;
              dumps.take({message.bytes, inPiece ? pieceAt_ + (message.offset - fed_) : openedAt_});
          }) {}

    void read(ByteView track) {
        ByteReader events(track, "it");
        int runningStatus = 0;
        while (!events.atEnd()) {
            eventAt_ = offsetOf(events.rest());
            variableLength(events);
            const ByteView first = events.take(1);
            if (first[0] == metaEvent) {
                if (events.byte() == endOfTrack) {
                    return;
                }
                events.take(variableLength(events));
            } else if (first[0] == sysexStart || first[0] == sysexEnd) {
                readSysex(first, events);
            } else if (first[0] < sysexStart) {
                runningStatus = first[0] >= 0x80 ? first[0] : runningStatus;
                events.take(dataBytes(runningStatus) - (first[0] < 0x80 ? 1 : 0));
            } else if (first[0] < firstRealTime) {
                fail("it has an event of the unknown kind {:02X}", first[0]);
            }
        }
    }

    void finish() { assembler_.finish(); }
    std::size_t eventOffset() const { return eventAt_; }

private:
    static std::size_t dataBytes(int status) {
        constexpr int programChange = 0xC;
        constexpr int channelPressure = 0xD;
        if (status == 0) {
            fail("it has an event without a status");
        }
        return status >> 4 == programChange || status >> 4 == channelPressure ? 1 : 2;
    }

    // An F7 event holds bytes to send as they are: the rest of a message, or whole ones.
    void readSysex(ByteView status, ByteReader& events) {
        const std::size_t size = variableLength(events);
        const ByteView data = events.take(std::min(size, events.rest().size()));
        // Some programs repeat the F0 inside the event.
        if (status[0] == sysexStart && !startsWith(data, {sysexStart})) {
            feed(status);
        }
        feed(data);
        events.take(size - data.size());
    }

    void feed(ByteView piece) {
        pieceAt_ = offsetOf(piece);
        assembler_.feed(piece);
        fed_ += piece.size();
        if (const std::size_t start = asText(piece).rfind(static_cast<char>(sysexStart));
            start != std::string_view::npos) {
            openedAt_ = pieceAt_ + start;
        }
    }

    std::size_t offsetOf(ByteView part) const { return static_cast<std::size_t>(part.data() - file_.data()); }

    ByteView file_;
    SysexAssembler assembler_;
    // The assembler counts the bytes that it was fed; problems give offsets in the file.
    std::size_t fed_ = 0;
    std::size_t pieceAt_ = 0;
    std::size_t openedAt_ = 0;
    std::size_t eventAt_ = 0;
};

void readTrack(ByteView file, ByteView track, int number, bool isCut, DumpReader& dumps, Reading& reading) {
    TrackReader reader(file, dumps);
    std::string fault = isCut ? "is cut off" : "";
    try {
        reader.read(track);
    } catch (const Error& error) {
        fault = isCut ? fault : fmt::format("cannot be read further ({})", error.what());
    }
    reader.finish();
    if (!fault.empty()) {
        reading.addProblem(fmt::format("track {} {}", number, fault), reader.eventOffset());
    }
}

void read(const Source& source, Reading& reading) {
    const ByteView file = source.bytes();
    ByteReader chunks(file.subspan(*headerOffset(file) + 4), "the MIDI file's header");
    ByteReader header(chunks.take(chunks.number(4)), "the MIDI file's header");
    header.word();
    const int announced = header.word();
    DumpReader dumps(reading);
    int tracks = 0;
    while (chunks.rest().size() >= chunkHeaderSize) {
        const bool isTrack = asText(chunks.take(4)) == "MTrk";
        const std::size_t size = chunks.number(4);
        const ByteView body = chunks.take(std::min(size, chunks.rest().size()));
        if (isTrack) {
            readTrack(file, body, ++tracks, body.size() < size, dumps, reading);
        }
    }
    dumps.finish();
    if (tracks < announced) {
        reading.addProblem(fmt::format("the MIDI file has only {} of its {}", tracks, counted(announced, "track")));
    }
    if (reading.holds.empty()) {
        reading.holds = "it is a MIDI file with no SysEx in it";
    }
}

}  // namespace
}  // namespace smf

const Importer midiFileImporter{[](const Source& source) { return smf::headerOffset(source.bytes()).has_value(); },
                                smf::read};

}  // namespace patchkeep
