// The entry points of libFuzzer, which passes over options that start with two dashes. scripts/fuzz runs it.

#include <iostream>

#include "core/base/files.h"
#include "tests/fuzz/targets/targets.h"

namespace {

using namespace patchkeep;

const fuzz::Target* chosen = nullptr;

std::string optionValue(std::span<char*> arguments, std::string_view option) {
    for (const std::string_view argument : arguments) {
        if (argument.starts_with(option)) {
            return std::string(argument.substr(option.size()));
        }
    }
    return "";
}

void writeSeeds(const Path& folder) {
    std::vector<Bytes> seeds = chosen->seeds();
    std::ranges::move(fuzz::corpusSeeds(*chosen), std::back_inserter(seeds));
    for (std::size_t index = 0; index < seeds.size(); ++index) {
        writeFile(folder / fmt::format("seed-{}", index), seeds[index]);
    }
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-non-const-parameter)
extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
    const std::span arguments(*words, *count);
    const std::string name = optionValue(arguments, "--target=");
    const auto found = std::ranges::find(fuzz::targets(), name, &fuzz::Target::name);
    if (found == fuzz::targets().end()) {
        for (const fuzz::Target& target : fuzz::targets()) {
            std::cout << target.name << ' ' << target.longestInput << '\n';
        }
        std::exit(name.empty() ? 0 : 2);
    }
    chosen = &*found;
    if (const std::string folder = optionValue(arguments, "--seeds="); !folder.empty()) {
        writeSeeds(toPath(folder));
    }
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const Byte* data, std::size_t size) {
    chosen->run({data, size});
    return 0;
}
// NOLINTEND(readability-identifier-naming, readability-non-const-parameter)
