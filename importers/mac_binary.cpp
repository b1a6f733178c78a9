#include "importers/mac_binary.h"

#include "core/devices/dump_reader.h"
#include "importers/syx.h"

namespace patchkeep {
namespace mac {
namespace {

constexpr std::size_t headerSize = 128;
constexpr std::size_t longestName = 63;
constexpr std::size_t dataSizeOffset = 83;
constexpr std::size_t resourceSizeOffset = 87;

std::size_t forkSize(ByteView file, std::size_t offset) {
    return ByteReader(file.subspan(offset), "the MacBinary header").number(4);
}

// The first version has no signature and no checksum: it is known by its zeros, its name and sizes that make sense.
bool hasHeader(ByteView file) {
    if (file.size() <= headerSize || file[0] != 0 || file[74] != 0 || file[82] != 0 || file[1] == 0 ||
        file[1] > longestName) {
        return false;
    }
    const std::size_t forks = forkSize(file, dataSizeOffset) + forkSize(file, resourceSizeOffset);
    constexpr std::size_t mostPadding = 3 * headerSize;
    constexpr std::size_t largestForks = std::size_t{1} << 28;
    return std::ranges::all_of(file.subspan(2, file[1]), [](Byte byte) { return byte >= ' '; }) && forks > 0 &&
           forks < largestForks && file.size() <= headerSize + forks + mostPadding;
}

void read(const Source& source, Reading& reading) {
    const ByteView file = source.bytes();
    const ByteView data = *macBinaryData(file);
    if (hasHeader(data)) {
        fail("it is a MacBinary file inside another; unpack it first");
    }
    if (data.empty()) {
        // Some librarians kept their dumps in the resource fork.
        if (syxImporter.recognises(Source(file.subspan(headerSize)))) {
            readDumps(file.subspan(headerSize), reading, headerSize);
        }
    } else if (data[0] == sysexStart) {
        readDumps(data, reading, headerSize);
    } else {
        readItems(data, reading);
    }
    if (const std::size_t size = forkSize(file, dataSizeOffset); data.size() < size && reading.problems.empty()) {
        reading.addProblem(fmt::format("the MacBinary file of {} is cut off", counted(size, "byte")), file.size());
    }
}

}  // namespace
}  // namespace mac

std::optional<ByteView> macBinaryData(ByteView file) {
    if (!mac::hasHeader(file)) {
        return std::nullopt;
    }
    const ByteView forks = file.subspan(mac::headerSize);
    return forks.first(std::min(forks.size(), mac::forkSize(file, mac::dataSizeOffset)));
}

const Importer macBinaryImporter{[](const Source& source) { return mac::hasHeader(source.bytes()); }, mac::read};

}  // namespace patchkeep
