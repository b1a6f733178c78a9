#include "importers/syx.h"

#include "core/devices/dump_reader.h"
#include "core/devices/registry.h"

namespace patchkeep {
namespace {

// Any binary file has an F0 and an F7 somewhere, so it takes more than that: a file that opens with a message, a
// message of a known device, or messages that make up much of the file.
bool looksLikeSysex(const Source& source) {
    const ByteView bytes = source.bytes();
    constexpr std::size_t shortestProof = 24;
    if (!bytes.empty() && bytes[0] == sysexStart &&
        (bytes.size() == 1 || bytes[1] < 0x80 || bytes[1] >= firstRealTime)) {
        return true;
    }
    std::size_t inMessages = 0;
    bool claimed = false;
    SysexAssembler assembler([&](const Message& message) {
        inMessages += message.isWhole() ? message.bytes.size() : 0;
        claimed = claimed ||
                  (message.bytes.size() >= shortestProof && message.isWhole() && claimantOf(message.bytes) != nullptr);
    });
    assembler.feed(bytes);
    const auto realTime =
        static_cast<std::size_t>(std::ranges::count_if(bytes, [](Byte byte) { return byte == 0xF8 || byte == 0xFE; }));
    return claimed || (inMessages > 0 && 2 * inMessages >= bytes.size() - realTime);
}

}  // namespace

const Importer syxImporter{looksLikeSysex,
                           [](const Source& source, Reading& reading) { readDumps(source.bytes(), reading); }};

}  // namespace patchkeep
