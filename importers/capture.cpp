#include "importers/capture.h"

#include "core/devices/conversation.h"
#include "core/devices/dump_reader.h"

namespace patchkeep {
namespace {

// Only the conversation shows which slot some dumps belong to, so they pass through it.
void readCapturedDumps(const Source& source, Reading& reading) {
    DumpReader reader(reading);
    std::size_t offset = 0;
    Conversation conversation([&](const Utterance& utterance) {
        if (utterance.bytes.front() == sysexStart) {
            reader.take({utterance.said.corrected.empty() ? utterance.bytes : utterance.said.corrected, offset});
        }
        offset += utterance.bytes.size();
    });
    for (std::string& problem :
         readCapture(source.text(), [&](const Traffic& traffic) { conversation.feed(traffic); })) {
        reading.addProblem(std::move(problem));
    }
    conversation.finish();
    reader.finish();
}

}  // namespace

const Importer captureImporter{[](const Source& source) { return isCapture(source.text()); }, readCapturedDumps};

}  // namespace patchkeep
