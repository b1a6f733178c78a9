#include "ui/cli/command_list.h"

#include <algorithm>

namespace patchkeep::cli {
namespace {

void listBelow(const std::string& path, const Command& command, std::vector<ListedCommand>& listed) {
    listed.push_back({path, &command});
    for (const Command& sub : command.subcommands) {
        listBelow(path + " " + sub.name, sub, listed);
    }
}

}  // namespace

std::vector<ListedCommand> listCommands() {
    std::vector<ListedCommand> listed;
    listBelow(rootCommand().name, rootCommand(), listed);
    return listed;
}

std::vector<Option> namedOptionsOf(const Command& command) {
    std::vector<Option> options = rootCommand().options;
    if (&command == &rootCommand()) {
        options.push_back(flag("--version", "Print the version"));
    } else {
        std::ranges::remove_copy_if(command.options, std::back_inserter(options), &Option::isPositional);
    }
    options.push_back(flag("-h,--help", "Describe the command"));
    return options;
}

}  // namespace patchkeep::cli
