#include "core/midi/sysex.h"

#include <algorithm>
#include <cstring>
#include <map>

#include "core/base/error.h"
#include "core/base/text.h"

namespace patchkeep {
namespace {

// The index of the first status byte from `from` on, or the size.
std::size_t nextStatus(ByteView bytes, std::size_t from) {
    for (std::uint64_t eight = 0; from + sizeof eight <= bytes.size(); from += sizeof eight) {
        std::memcpy(&eight, &bytes[from], sizeof eight);
        if ((eight & 0x8080808080808080U) != 0) {
            break;
        }
    }
    while (from < bytes.size() && bytes[from] < 0x80) {
        ++from;
    }
    return from;
}

}  // namespace

void SysexAssembler::feed(ByteView bytes) {
    while (!bytes.empty()) {
        const std::size_t used = open_.empty() ? feedOutside(bytes) : feedInside(bytes);
        position_ += used;
        bytes = bytes.subspan(used);
    }
}

std::size_t SysexAssembler::feedOutside(ByteView bytes) {
    if (bytes[0] >= firstRealTime) {
        return 1;
    }
    if (bytes[0] != sysexStart) {
        const auto end =
            std::ranges::find_if(bytes, [](Byte byte) { return byte == sysexStart || byte >= firstRealTime; });
        const ByteView other(bytes.begin(), end);
        if (onOther_) {
            onOther_(other, position_);
        }
        return other.size();
    }
    // A message that lies whole in one piece needs no copy.
    if (const std::size_t end = nextStatus(bytes, 1);
        end < std::min(bytes.size(), sizeLimit_) && bytes[end] == sysexEnd) {
        onMessage_({bytes.first(end + 1), position_});
        return end + 1;
    }
    open_.push_back(sysexStart);
    openedAt_ = position_;
    return 1;
}

std::size_t SysexAssembler::feedInside(ByteView bytes) {
    const std::size_t end = nextStatus(bytes, 0);
    append(open_, bytes.first(end));
    if (open_.size() >= sizeLimit_) {
        finish();
        return end;
    }
    if (end == bytes.size()) {
        return end;
    }
    if (bytes[end] >= firstRealTime) {
        return end + 1;
    }
    const bool ended = bytes[end] == sysexEnd;
    if (ended) {
        open_.push_back(sysexEnd);
    }
    finish();
    return ended ? end + 1 : end;
}

void SysexAssembler::finish() {
    if (!open_.empty()) {
        const Bytes message = std::exchange(open_, {});
        onMessage_({message, openedAt_});
    }
}

std::vector<ByteView> splitMessages(ByteView bytes) {
    std::vector<ByteView> messages;
    for (std::size_t start = 0; start < bytes.size();) {
        const std::size_t end = nextStatus(bytes, start + 1);
        if (bytes[start] != sysexStart || end == bytes.size() || bytes[end] != sysexEnd) {
            fail("the data is not a whole SysEx message at byte {}", withCommas(start));
        }
        messages.push_back(bytes.subspan(start, end + 1 - start));
        start = end + 1;
    }
    return messages;
}

std::string manufacturerOf(ByteView message) {
    // From the MIDI Association's list of manufacturer ids.
    static const std::map<std::string_view, std::string_view> names{{"01", "Sequential"},
                                                                    {"04", "Moog"},
                                                                    {"06", "Lexicon"},
                                                                    {"07", "Kurzweil"},
                                                                    {"08", "Fender"},
                                                                    {"0F", "Ensoniq"},
                                                                    {"10", "Oberheim"},
                                                                    {"18", "E-mu"},
                                                                    {"1A", "ART"},
                                                                    {"1C", "Eventide"},
                                                                    {"33", "Clavia"},
                                                                    {"3E", "Waldorf"},
                                                                    {"40", "Kawai"},
                                                                    {"41", "Roland"},
                                                                    {"42", "Korg"},
                                                                    {"43", "Yamaha"},
                                                                    {"44", "Casio"},
                                                                    {"47", "Akai"},
                                                                    {"4C", "Sony"},
                                                                    {"52", "Zoom"},
                                                                    {"7D", "Non-commercial"},
                                                                    {"7E", "Universal"},
                                                                    {"7F", "Universal real-time"},
                                                                    {"00 00 0E", "Alesis"},
                                                                    {"00 00 10", "DigiTech"},
                                                                    {"00 00 1B", "Peavey"},
                                                                    {"00 00 29", "Rocktron"},
                                                                    {"00 00 66", "Mackie"},
                                                                    {"00 01 05", "M-Audio"},
                                                                    {"00 01 0C", "Line 6"},
                                                                    {"00 01 38", "TC-Helicon"},
                                                                    {"00 01 55", "Strymon"},
                                                                    {"00 01 74", "Fractal Audio"},
                                                                    {"00 01 77", "Nektar"},
                                                                    {"00 20 1F", "TC Electronic"},
                                                                    {"00 20 29", "Novation"},
                                                                    {"00 20 32", "Behringer"},
                                                                    {"00 20 33", "Access/Kemper"},
                                                                    {"00 20 3C", "Elektron"},
                                                                    {"00 20 6B", "Arturia"}};
    const std::size_t size = message.size() > 1 && message[1] == 0 ? 3 : 1;
    if (message.size() <= size ||
        std::ranges::any_of(message.subspan(1, size), [](Byte byte) { return byte >= 0x80; })) {
        return "No manufacturer";
    }
    const std::string id = toHex(message.subspan(1, size), " ");
    const auto found = names.find(id);
    return found != names.end() ? std::string(found->second) : "Manufacturer " + id;
}

}  // namespace patchkeep
