#pragma once

#include "ui/cli/command.h"

namespace patchkeep::cli {

// One command of the tree, with the way to it.
struct ListedCommand {
    // "patchkeep bank new"
    std::string path;
    const Command* command = nullptr;
};

// The program itself, and then every command, each before those below it.
std::vector<ListedCommand> listCommands();

// Its own options that are not positional, and those that every command takes.
std::vector<Option> namedOptionsOf(const Command& command);

}  // namespace patchkeep::cli
