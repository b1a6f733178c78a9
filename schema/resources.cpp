#include "schema/resources.h"

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <string>

namespace patchkeep {

std::string_view resource(std::string_view name) {
    const auto all = resources();
    const auto found = std::ranges::find(all, name, &Resource::name);
    if (found == all.end()) {
        throw std::logic_error("this build lacks " + std::string(name));
    }
    return found->text;
}

std::vector<Resource> resourcesIn(std::string_view folder) {
    std::vector<Resource> found;
    std::ranges::copy_if(resources(), std::back_inserter(found),
                         [&](const Resource& file) { return file.name.starts_with(folder); });
    std::ranges::sort(found, {}, &Resource::name);
    return found;
}

}  // namespace patchkeep
