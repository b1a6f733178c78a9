#include "core/base/error.h"

namespace patchkeep {

std::string withoutNul(std::string message) {
    for (std::size_t at = 0; (at = message.find('\0', at)) != std::string::npos;) {
        message.replace(at, 1, "\\x00");
    }
    return message;
}

}  // namespace patchkeep
