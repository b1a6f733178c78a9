#include "core/devices/collector.h"

#include "core/devices/name_field.h"

namespace patchkeep {

std::string describeDump(std::string_view noun, std::string_view slot, ByteView nameField) {
    const std::string name = nameIn(nameField);
    return fmt::format("{}{}{}{}", noun, slot.empty() ? "" : " ", slot, name.empty() ? "" : " \"" + name + "\"");
}

}  // namespace patchkeep
