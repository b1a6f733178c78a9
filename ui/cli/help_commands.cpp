#include "ui/cli/commands.h"
#include "ui/cli/completion.h"
#include "ui/cli/context.h"
#include "ui/cli/manual.h"

namespace patchkeep::cli {
namespace {

Exit writeHelpText(const Context& context, const std::string& text) {
    context.writeOutput(context.arguments.value("output").value_or("-"), asBytes(text));
    return Exit::Done;
}

}  // namespace

Commands helpCommands() {
    const Option output = valued("-o,--output", "OUT", "A file, instead of standard output");
    return {
        {"completion",
         "Print the completion script for a shell",
         "patchkeep completion bash -o patchkeep.bash",
         {positional("SHELL", "bash, zsh or fish"), output},
         [](Context& context) { return writeHelpText(context, completionScript(context.arguments["SHELL"])); }},
        {"manual",
         "Print the man page",
         "patchkeep manual -o patchkeep.1",
         {output},
         [](Context& context) { return writeHelpText(context, manualPage()); }},
    };
}

}  // namespace patchkeep::cli
