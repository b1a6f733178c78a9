#pragma once

#include "core/devices/fractal/axe_edit.h"

namespace patchkeep::axe_edit {

// The largest real list has 2.4 MB and 13,400 elements.
constexpr std::size_t largestList = std::size_t{32} << 20;
constexpr std::size_t mostElements = 250'000;
constexpr std::size_t mostAttributes = 2'000;

struct Tree {
    Element root;
    // They are not kept.
    std::size_t comments = 0;
};

// Each throws an Error that names the cause, and the line where there is one.
Tree treeFromXml(std::string_view text);
Tree treeFromJson(std::string_view text);

}  // namespace patchkeep::axe_edit
