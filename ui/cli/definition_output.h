#pragma once

#include "storage/definitions.h"
#include "ui/cli/context.h"
#include "ui/cli/output.h"

namespace patchkeep::cli {

// A list that is not in the catalog has no id.
Json definitionJson(const DefinitionRow& row);
Json keptDefinitionsJson(const std::vector<KeptDefinitions>& lists);
// To the command's --output.
Exit writeDefinitionsFile(const Context& context, ByteView bytes);

}  // namespace patchkeep::cli
