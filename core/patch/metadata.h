#pragma once

#include "core/base/text.h"

namespace patchkeep {

// What a user says about a patch. None of it goes to the unit.
struct Metadata {
    std::string title;
    std::string author;
    std::string notes;
    // 1 to 5; 0 is unrated.
    int rating = 0;
    Strings tags;

    bool operator==(const Metadata&) const = default;
};

constexpr int highestRating = 5;

// Empty text is 0. Throws an Error that says what is allowed.
int parseRating(std::string_view text);
// Without space around its parts: " live / set1" is "live/set1". Throws an Error for an empty part.
std::string normalTag(std::string_view tag);

}  // namespace patchkeep
