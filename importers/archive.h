#pragma once

#include <functional>
#include <string>

#include "core/base/bytes.h"

namespace patchkeep {

// The limits of an archive, together with the archives inside it.
constexpr std::size_t mostArchiveBytes = std::size_t{1} << 30;
constexpr std::size_t mostArchiveMembers = 100'000;
constexpr int deepestArchive = 3;

struct ArchiveMember {
    // Empty for the content of a lone compressed file, such as a .gz. It has no "..", and is never used to make a file.
    std::string path;
    // Empty for a link and for the resource forks that macOS adds.
    Bytes bytes;
    // Why it could not be read; empty if it could.
    std::string error;
};

// What is left of the limits.
struct ArchiveBudget {
    std::size_t bytes = mostArchiveBytes;
    std::size_t members = mostArchiveMembers;
};

// Zip, 7z, rar, tar, gzip, bzip2, xz or zstd, by its signature.
bool isArchive(ByteView bytes);

// Unpacks in memory, and hands on each member that is not a folder. Returns why it stopped early, if the archive is
// damaged or beyond the limits. One that announces too much is refused before any member is read.
std::string unpackArchive(ByteView bytes, ArchiveBudget& budget, const std::function<void(ArchiveMember&&)>& onMember);

}  // namespace patchkeep
