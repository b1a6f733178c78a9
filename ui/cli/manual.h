#pragma once

#include <string>

namespace patchkeep::cli {

// patchkeep(1), in roff.
std::string manualPage();

}  // namespace patchkeep::cli
