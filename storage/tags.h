#pragma once

#include "core/base/text.h"
#include "storage/catalog.h"
#include "storage/ids.h"

namespace patchkeep {

// Tags nest with "/". Two that differ only in the case of ASCII letters are one tag.

struct TagCount {
    std::string name;
    // Patches outside the trash that have this tag or one below it.
    std::size_t count = 0;
};

// In tree order, with every parent, whether or not a patch has the parent itself.
std::vector<TagCount> tagTree(Catalog& catalog);
// The patches that have the tag or one below it.
PatchIds patchesTagged(Catalog& catalog, std::string_view tag);
// The tag in its normal form, spelled as the catalog has it already.
std::string tagAsKnown(Catalog& catalog, std::string_view tag);

// Removes first, then adds. Removing a tag removes those below it too. Returns the number of patches that changed.
std::size_t changeTags(Catalog& catalog, const PatchIds& ids, const Strings& add, const Strings& remove);
// With those below it. Where the new name exists, the two merge. Returns the number of patches that changed.
std::size_t renameTag(Catalog& catalog, std::string_view from, std::string_view to);

}  // namespace patchkeep
