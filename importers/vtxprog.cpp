#include "importers/vtxprog.h"

#include "core/devices/collector.h"
#include "core/devices/vtx/tone_room.h"
#include "core/devices/vtx/vtx.h"

namespace patchkeep {
namespace {

void readVtxprog(const Source& source, Reading& reading) {
    ByteReader file(source.bytes(), "the Tone Room file's header");
    const ByteView header = file.take(vtx::fileHeaderSize);
    if (!asText(header).starts_with(vtx::fileSignature)) {
        fail("it is a Tone Room file of another version than {}", trim(vtx::fileSignature));
    }
    if (std::ranges::any_of(header.subspan(vtx::fileSignature.size()), std::identity())) {
        reading.warnings.emplace_back("its header has bytes where Tone Room writes zeros; they are not kept");
    }
    const std::size_t count = file.rest().size() / vtx::recordSize;
    const bool isWhole = file.rest().size() % vtx::recordSize == 0;
    const bool isBank = isWhole && count == vtx::recordsInABank;
    for (std::size_t index = 0; index < count; ++index) {
        Patch patch = vtx::decodeProgram(file.take(vtx::recordSize));
        if (isBank) {
            patch.slot = Slot{Area::User, static_cast<int>(index)};
        }
        Item item = makeItem(patch);
        // As a group, an unusual number of records is written back without spare ones added.
        if (isWhole && !isBank && count != vtx::recordsInALibrary) {
            item.framing = index == 0 ? Framing::OpensGroup : Framing::InGroup;
        }
        reading.add(std::move(item));
    }
    if (!isWhole) {
        const ByteView name = file.rest().first(std::min(file.rest().size(), vtx::device().nameLength(Kind::Patch)));
        reading.addProblem(describeDump("program", std::to_string(count + 1), name) + " is cut off",
                           source.bytes().size() - file.rest().size());
    }
    reading.holds = "it is a Tone Room file with no program in it";
}

}  // namespace

const Importer vtxprogImporter{[](const Source& source) {
                                   return asText(source.bytes()).starts_with("VTXPROG") &&
                                          (source.text().empty() || source.bytes().size() < vtx::fileHeaderSize ||
                                           source.text().starts_with(vtx::fileSignature));
                               },
                               readVtxprog};

}  // namespace patchkeep
