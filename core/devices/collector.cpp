#include "core/devices/collector.h"

#include "core/devices/name_field.h"

namespace patchkeep {

void MessageCollector::take(const Message& message) {
    if (isDump(message.bytes)) {
        takeDump(message);
    } else if (!message.isWhole()) {
        findings().damaged(fmt::format("{} is cut off", aMessage_), message.offset);
    } else if (isChatter(message.bytes)) {
        findings().chatter();
    } else {
        findings().unknown(message);
    }
}

std::string describeDump(std::string_view noun, std::string_view slot, ByteView nameField) {
    const std::string name = nameIn(nameField);
    return fmt::format("{}{}{}{}", noun, slot.empty() ? "" : " ", slot, name.empty() ? "" : " \"" + name + "\"");
}

}  // namespace patchkeep
