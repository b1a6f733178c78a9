#pragma once

#include <functional>

#include "core/base/files.h"

namespace patchkeep {

// One file that a path leads to.
struct FoundFile {
    // For messages: the path as the user gave it, and on from there.
    std::string name;
    // From the folder or file that the user gave, with its name: "Downloads/gigs/set.syx".
    std::string relativePath;
    // The absolute path.
    std::string location;
    // The user named this very file, so it is a failure if it holds nothing.
    bool wasNamed = false;
    Bytes bytes;
    // Why it could not be read; empty if it could.
    std::string error;
};

using OnFile = std::function<void(FoundFile&&)>;

// Visits the file, or every file below the folder, in path order. What cannot be opened safely in a folder (a pipe, a
// link to a folder, a file for which `leaveClosed` holds) is visited without bytes. An archive counts as a folder; it
// is itself visited only if it is empty or has an error.
void walk(const Path& path, const OnFile& onFile, const std::function<bool(const Path&)>& leaveClosed = {});

}  // namespace patchkeep
