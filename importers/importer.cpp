#include "importers/importer.h"

#include "core/base/unicode.h"
#include "importers/capture.h"
#include "importers/json.h"
#include "importers/syx.h"
#include "importers/xml.h"

namespace patchkeep {
namespace {

// The first that recognises a file reads it. SysEx has no signature, so it comes last.
const std::vector<Importer>& allImporters() {
    static const std::vector<Importer> all{
        captureImporter,
        jsonImporter,
        xmlImporter,
        syxImporter,
    };
    return all;
}

}  // namespace

std::string_view Source::text() const {
    if (!text_) {
        text_ = decodeText(bytes_).value_or("");
    }
    return *text_;
}

void readItems(ByteView bytes, Reading& reading) {
    const Source source(bytes);
    const auto found =
        std::ranges::find_if(allImporters(), [&](const Importer& each) { return each.recognises(source); });
    if (found == allImporters().end()) {
        reading.holds = bytes.empty()           ? "it is empty"
                        : source.text().empty() ? "it holds no SysEx, and is in no format that Patchkeep reads"
                                                : "it is text, with no patch in it";
        return;
    }
    try {
        found->read(source, reading);
    } catch (const Error& error) {
        reading.addProblem(error.what());
    }
    if (reading.itemCount == 0 && reading.holds.empty()) {
        reading.holds = "it holds no patch";
    }
}

}  // namespace patchkeep
