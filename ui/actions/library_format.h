#pragma once

#include <nlohmann/json_fwd.hpp>

#include "storage/tables.h"
#include "ui/actions/library_folder.h"

// What the writer and the reader of a library folder share.
namespace patchkeep::library {

constexpr std::string_view formatName = "patchkeep-library";
constexpr int formatVersion = 1;
constexpr std::string_view manifestName = "library.json";
constexpr std::string_view currentPatches = "patches";

// In this table's rows the compressed dump gives way to the name of a file in Patchkeep's JSON format.
constexpr std::string_view dumpTable = "content";
constexpr std::string_view dumpColumn = "data";

std::string valueJson(const TableValue& value);
// Throws an Error that names the column.
TableValue valueFromJson(const nlohmann::json& value, std::string_view column);

// The dump that a file of one patch stands for. Throws an Error that says why there is none.
Bytes dumpInPatchFile(ByteView file);

// From the number of rows in each table.
LibraryCounts countsOf(std::map<std::string, std::size_t> rows);

}  // namespace patchkeep::library
