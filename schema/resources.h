#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace patchkeep {

// A file of the source tree that is compiled into the programs. Its name is its path in the tree.
struct Resource {
    std::string_view name;
    std::string_view text;
};

std::span<const Resource> resources();
std::string_view resource(std::string_view name);
// In name order.
std::vector<Resource> resourcesIn(std::string_view folder);

}  // namespace patchkeep
