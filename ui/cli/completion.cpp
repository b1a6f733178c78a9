#include "ui/cli/completion.h"

#include "core/devices/registry.h"
#include "exporters/exporter.h"
#include "storage/search.h"
#include "ui/cli/command_list.h"

// Each script follows the words typed so far down the command tree, and offers what the command reached takes. Where
// nothing better is known, it offers files.
namespace patchkeep::cli {
namespace {

// The values that an option takes, with spaces between them; empty where they are not known.
std::string choicesOf(const Option& option) {
    Strings choices;
    if (option.key() == "to") {
        for (const Exporter& format : exporters()) {
            choices.emplace_back(format.name);
        }
    } else if (option.key() == "device") {
        std::ranges::transform(devices(), std::back_inserter(choices), &Device::id);
    } else if (option.key() == "sort") {
        choices.assign(sortFieldNames.words.begin(), sortFieldNames.words.end());
    } else if (option.key() == "prefer") {
        choices = {"ours", "theirs"};
    }
    return join(choices, " ");
}

// In a form that all three shells read alike.
std::string shellQuoted(std::string_view text) {
    std::string quoted = "'";
    for (const char letter : text) {
        quoted += letter == '\'' || letter == '\\' ? fmt::format("'\\{}'", letter) : std::string(1, letter);
    }
    return quoted + "'";
}

std::string commandPaths(std::string_view separator) {
    Strings paths;
    for (const ListedCommand& listed : listCommands()) {
        paths.push_back(shellQuoted(listed.path));
    }
    return join(paths, separator);
}

// Branches of a `case "$reached $previous"`, for the options that take a value.
std::string valueBranches(std::string_view assignment) {
    std::string branches;
    for (const ListedCommand& listed : listCommands()) {
        for (const Option& option : namedOptionsOf(*listed.command)) {
            Strings patterns = split(option.names, ',');
            for (std::string& pattern : patterns) {
                pattern = shellQuoted(fmt::format("{} {}", listed.path, pattern));
            }
            if (option.arity != Option::Flag) {
                branches += fmt::format("        {}) {} ;;\n", join(patterns, "|"),
                                        fmt::format(fmt::runtime(assignment), choicesOf(option)));
            }
        }
    }
    return branches;
}

std::string bashScript() {
    std::string branches;
    for (const ListedCommand& listed : listCommands()) {
        Strings commands;
        Strings options;
        std::ranges::transform(listed.command->subcommands, std::back_inserter(commands), &Command::name);
        for (const Option& option : namedOptionsOf(*listed.command)) {
            options.push_back(join(split(option.names, ','), " "));
        }
        branches += fmt::format("        {}) offers='{}' options='{}' ;;\n", shellQuoted(listed.path),
                                join(commands, " "), join(options, " "));
    }
    return fmt::format(R"script(# shellcheck shell=bash
_patchkeep() {{
    local current=${{COMP_WORDS[COMP_CWORD]}} reached=patchkeep word offers options
    for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
        case "$reached $word" in
            {}) reached+=" $word" ;;
        esac
    done
    case $reached in
{}    esac
    [[ $current == -* ]] && offers=$options
    case "$reached ${{COMP_WORDS[COMP_CWORD-1]}}" in
{}    esac
    COMPREPLY=()
    for word in $offers; do
        if [[ $word == "$current"* ]]; then COMPREPLY+=("$word"); fi
    done
}}
complete -o default -F _patchkeep patchkeep
)script",
                       commandPaths("|"), branches, valueBranches("offers='{}'"));
}

std::string zshScript() {
    std::string branches;
    for (const ListedCommand& listed : listCommands()) {
        Strings commands;
        Strings options;
        for (const Command& sub : listed.command->subcommands) {
            commands.push_back(shellQuoted(sub.name + ":" + sub.summary));
        }
        for (const Option& option : namedOptionsOf(*listed.command)) {
            for (const std::string& name : split(option.names, ',')) {
                options.push_back(shellQuoted(fmt::format("{}:{}", name, option.help)));
            }
        }
        branches += fmt::format("        {})\n            offers=({})\n            named=({}) ;;\n",
                                shellQuoted(listed.path), join(commands, " "), join(options, " "));
    }
    return fmt::format(R"script(#compdef patchkeep
_patchkeep() {{
    local reached=patchkeep word
    local -a offers named
    for word in "${{(@)words[2,CURRENT-1]}}"; do
        case "$reached $word" in
            {}) reached+=" $word" ;;
        esac
    done
    case $reached in
{}    esac
    [[ $PREFIX == -* ]] && offers=("${{named[@]}}")
    case "$reached ${{words[CURRENT-1]}}" in
{}    esac
    if (( ${{#offers}} )); then _describe "$reached" offers; else _files; fi
}}
if [[ ${{zsh_eval_context[-1]}} == loadautofunc ]]; then _patchkeep "$@"; else compdef _patchkeep patchkeep; fi
)script",
                       commandPaths("|"), branches, valueBranches("offers=({})"));
}

std::string fishScript() {
    std::string script = fmt::format(R"script(function __patchkeep_reached
    set -l reached patchkeep
    for word in (commandline -opc)[2..]
        contains -- "$reached $word" {}; and set reached "$reached $word"
    end
    test "$reached" = "$argv"
end
)script",
                                     commandPaths(" "));
    for (const ListedCommand& listed : listCommands()) {
        const std::string start = "complete -c patchkeep -n " + shellQuoted("__patchkeep_reached " + listed.path);
        for (const Command& sub : listed.command->subcommands) {
            script += fmt::format("{} -f -a {} -d {}\n", start, sub.name, shellQuoted(sub.summary));
        }
        for (const Option& option : namedOptionsOf(*listed.command)) {
            script += start;
            for (const std::string& name : split(option.names, ',')) {
                script += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
            }
            if (const std::string choices = choicesOf(option); option.arity != Option::Flag) {
                script += choices.empty() ? " -r -F" : " -x -a " + shellQuoted(choices);
            }
            script += fmt::format(" -d {}\n", shellQuoted(option.help));
        }
    }
    return script;
}

}  // namespace

std::string completionScript(std::string_view shell) {
    if (shell != "bash" && shell != "zsh" && shell != "fish") {
        fail<UsageError>("there is completion for bash, zsh and fish, and none for \"{}\"", shell);
    }
    return shell == "bash" ? bashScript() : shell == "zsh" ? zshScript() : fishScript();
}

}  // namespace patchkeep::cli
