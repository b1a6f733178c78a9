#pragma once

#include <nlohmann/json_fwd.hpp>

#include "core/patch/table.h"

namespace patchkeep {

// A range of firmware that shares one table.
struct Edition {
    std::string name;
    std::string label;
    int firstTag = 0;
    // The sources of entries, its own first and then the nearest.
    Strings sources;
    // The editions up to this one, oldest first.
    Strings lineage;
};

// Oldest first. A file that lists none has one, without a name.
std::vector<Edition> readEditions(const nlohmann::json& document);
void loadTable(const nlohmann::json& document, const Edition& edition, Table& table);

}  // namespace patchkeep
