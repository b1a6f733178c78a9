#pragma once

#include "importers/axe_edit_lists.h"
#include "importers/importer.h"

namespace patchkeep {

// None of Axe-Edit's XML files can give a patch, so this only says what the file is.
extern const Importer axeEditImporter;

namespace axe_edit {

// An axeml or a profile, or the JSON form of one.
struct List {
    Element root;
    ListFormat format = ListFormat::Axeml;
    DeviceChoice device;
    // The firmware's table, which it applies to.
    const Table* table = nullptr;
    Digest digest;
    // Those of its file, which `root` lacks.
    std::size_t comments = 0;
};

// By content, and cheaply.
bool isList(const Source& source);
// Without `firmware` it goes by the version that the file states, and if that is none or 1, by its parameter counts.
// Throws an Error that names the cause.
List readList(const Source& source, const std::optional<std::string>& firmware = std::nullopt);

}  // namespace axe_edit
}  // namespace patchkeep
