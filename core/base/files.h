#pragma once

#include <filesystem>
#include <set>
#include <string>
#include <string_view>

#include "core/base/bytes.h"

namespace patchkeep {

using Path = std::filesystem::path;

constexpr std::size_t largestFile = std::size_t{256} << 20;

Path toPath(std::string_view utf8);
std::string pathText(const Path& path);

// Refuses a file above largestFile. The error does not name the file: the caller knows what to call it.
Bytes readFile(const Path& path);
// Writes under a temporary name and then renames, so the file is either as it was or whole.
void writeFile(const Path& path, ByteView bytes);

// Makes file names from any text. They are legal on Windows too, stay in their folder, and collide neither with each
// other nor with a file that is there, in any case.
class FileNamer {
public:
    explicit FileNamer(Path folder);
    Path next(std::string_view text, std::string_view extension);

private:
    Path folder_;
    std::set<std::string> taken_;
    std::string lastStem_;
    int lastNumber_ = 1;
};

}  // namespace patchkeep
