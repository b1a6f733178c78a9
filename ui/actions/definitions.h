#pragma once

#include "core/edit/edit.h"
#include "storage/definitions.h"
#include "ui/actions/files.h"

// A user's own parameter lists. To show or compare a patch in their words, pass it through
// presenterOf(catalog).present(), and group each block's parameters by pagesOf().
namespace patchkeep {

struct AddedDefinitions {
    std::vector<KeptDefinitions> lists;
    ReadReport reading;

    // A sentence for each list.
    Strings summary() const;
};

// Keeps every axeml and profile in the files, folders and archives. Without `firmware`, each file's content tells it.
AddedDefinitions addDefinitions(Catalog& catalog, const std::vector<Path>& paths,
                                const std::optional<std::string>& firmware = std::nullopt);
// "Axe-Fx II, firmware 9"
std::string appliesTo(const DefinitionRow& row);
// By id, or by a file name that only one list has.
DefinitionRow resolveDefinitions(Catalog& catalog, std::string_view text);

// As editPatch, with values in the words of the lists or of the built-in table. The result is not presented.
Edited editPresented(const Presenter& presenter, const Patch& patch, std::vector<Assignment> assignments);

}  // namespace patchkeep
