#pragma once

#include <nlohmann/json_fwd.hpp>

#include "core/base/files.h"

namespace patchkeep::test {

// A path in the checkout.
Path sourcePath(std::string_view relative);
// A built program, such as "patchkeep".
Path programPath(std::string_view name);

// For suites whose name starts with "corpus_".
Path corpusPath(std::string_view relative);
Bytes corpusFile(std::string_view relative);
// The expected.json of a device's folder.
nlohmann::json corpusFacts(std::string_view device);

// An empty folder that goes away with all it holds.
class TemporaryFolder {
public:
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    const Path& path() const { return path_; }
    Path operator/(std::string_view name) const { return path_ / toPath(name); }
    // Makes the folders above the file too.
    Path write(std::string_view name, ByteView bytes) const;
    Path write(std::string_view name, std::string_view text) const { return write(name, asBytes(text)); }

private:
    Path path_;
};

}  // namespace patchkeep::test
