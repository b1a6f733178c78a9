#pragma once

#include "core/devices/item.h"

namespace patchkeep {

// The canonical document: a fixed order, and one parameter a line.
std::string writeJson(std::span<const Item> items);

// One patch object, without a line end after it. `indent` goes before each of its lines but the first. `extraMembers`
// are lines such as `"id": 12`, and come first.
std::string patchJson(const Item& item, std::string_view indent = "", const Strings& extraMembers = {});
// {"value": 380, "unit": "ms", "raw": 380}
std::string parameterJson(const ParameterSpec& spec, Raw raw, int extraDecimals = 0);
// With its quotes.
std::string jsonString(std::string_view text);

}  // namespace patchkeep
