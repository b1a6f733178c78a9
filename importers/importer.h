#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// The bytes of one file, as the importers see them.
class Source {
public:
    explicit Source(ByteView bytes) : bytes_(bytes) {}

    ByteView bytes() const { return bytes_; }
    // As UTF-8, whatever its encoding was. Empty if the file is not text.
    std::string_view text() const;

private:
    ByteView bytes_;
    mutable std::optional<std::string> text_;
};

// One file format.
struct Importer {
    // By content alone, and cheaply.
    bool (*recognises)(const Source& source);
    // An Error that it throws becomes a problem of the file.
    void (*read)(const Source& source, Reading& reading);
};

// Reads a file of any format. Where it has neither items nor problems, `reading.holds` says what the file is.
void readItems(ByteView bytes, Reading& reading);

}  // namespace patchkeep
