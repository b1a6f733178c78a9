#pragma once

#include "core/devices/fractal/axe_edit.h"

namespace patchkeep::axe_edit {

// An axeml or a profile, with CRLF as the editor has it.
Bytes writeListXml(const Element& root);
// The form that schema/definitions.schema.json describes. `table` is the one that the list is for.
Bytes writeListJson(const Element& root, const Table& table);

// A built-in table as the editor would have it. An axeml has its names, and a profile its ranges.
Element builtInList(const DeviceChoice& choice, const Table& table, ListFormat format);

}  // namespace patchkeep::axe_edit
