#pragma once

#include <string>
#include <string_view>

namespace patchkeep::cli {

// The script for "bash", "zsh" or "fish". Throws a UsageError for any other shell.
std::string completionScript(std::string_view shell);

}  // namespace patchkeep::cli
