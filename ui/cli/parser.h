#pragma once

#include <variant>

#include "ui/cli/command.h"

namespace patchkeep::cli {

struct Invocation {
    const Command* command = nullptr;
    Arguments arguments;
};

// `words` is without the program's name. For --help and --version it prints, and returns nothing. Throws a UsageError.
std::optional<Invocation> parseCommandLine(Strings words);

}  // namespace patchkeep::cli
