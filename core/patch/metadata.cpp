#include "core/patch/metadata.h"

#include "core/base/error.h"
#include "core/base/unicode.h"

namespace patchkeep {

int parseRating(std::string_view text) {
    const auto rating = trim(text).empty() ? 0 : parseNumber(text);
    if (!rating || *rating < 0 || *rating > highestRating || *rating != static_cast<int>(*rating)) {
        fail("a rating is a whole number from 1 to {}, or 0 for none, not \"{}\"", highestRating, text);
    }
    return static_cast<int>(*rating);
}

std::string normalTag(std::string_view tag) {
    Strings parts = split(validUtf8(tag), '/');
    for (std::string& part : parts) {
        part = std::string(trim(part));
        if (part.empty() || part.find('\0') != std::string::npos) {
            fail("\"{}\" is not a tag: it needs text before and after each /", tag);
        }
    }
    return join(parts, "/");
}

}  // namespace patchkeep
