#include "tests/support/program.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "core/base/error.h"

namespace patchkeep::test {

nlohmann::json Finished::json() const {
    return nlohmann::json::parse(out);
}

Finished runProgram(const Strings& command, const Path& folder) {
    const TemporaryFolder streams;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, (streams / "out").c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, (streams / "err").c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
    Strings words = command;
    std::vector<char*> arguments(words.size() + 1);
    std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
    pid_t process = 0;
    const int failure = posix_spawnp(&process, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    int status = 0;
    if (failure != 0 || waitpid(process, &status, 0) != process) {
        fail("cannot run {}", command[0]);
    }
    return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, std::string(asText(readFile(streams / "out"))),
            std::string(asText(readFile(streams / "err")))};
}

Finished CommandLine::run(const Strings& arguments) const {
    Strings command{pathText(programPath("patchkeep")), "--catalog", pathText(folder / "catalog.db")};
    command.insert(command.end(), arguments.begin(), arguments.end());
    return runProgram(command, folder.path());
}

std::string CommandLine::output(const Strings& arguments) const {
    const Finished finished = run(arguments);
    if (finished.status != 0) {
        fail("patchkeep {} exited with {}: {}", join(arguments, " "), finished.status, finished.err);
    }
    return finished.out;
}

nlohmann::json CommandLine::json(Strings arguments) const {
    arguments.emplace_back("--json");
    return nlohmann::json::parse(output(arguments));
}

}  // namespace patchkeep::test
