#pragma once

#include <nlohmann/json_fwd.hpp>

#include "core/base/text.h"
#include "tests/support/files.h"

namespace patchkeep::test {

struct Finished {
    // -1 if a signal ended the program.
    int status = 0;
    std::string out;
    std::string err;

    nlohmann::json json() const;
};

// Runs a program to its end in `folder`, without input. A name without a slash is looked for on the PATH.
Finished runProgram(const Strings& command, const Path& folder);

// The real command line, in a folder and on a catalog of its own.
struct CommandLine {
    TemporaryFolder folder;

    Finished run(const Strings& arguments) const;
    // These throw, with what the program said, unless it exits with 0.
    std::string output(const Strings& arguments) const;
    nlohmann::json json(Strings arguments) const;
};

}  // namespace patchkeep::test
