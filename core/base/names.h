#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "core/base/error.h"
#include "core/base/text.h"

namespace patchkeep {

// The words for an enumeration's values, in the order of those values.
template <typename Enum, std::size_t Count>
struct EnumNames {
    std::string_view noun;
    std::array<std::string_view, Count> words;

    constexpr std::string_view operator()(Enum value) const { return words[static_cast<std::size_t>(value)]; }
    Strings all() const { return Strings(words.begin(), words.end()); }

    std::optional<Enum> find(std::string_view word) const {
        const auto found =
            std::ranges::find_if(words, [&](auto known) { return equalsIgnoringCase(known, trim(word)); });
        return found == words.end() ? std::nullopt : std::optional(static_cast<Enum>(found - words.begin()));
    }

    template <typename Exception = Error>
    Enum parse(std::string_view word) const {
        if (const auto value = find(word)) {
            return *value;
        }
        fail<Exception>("there is no {} \"{}\"; use one of {}", noun, word, join(all(), ", "));
    }
};

}  // namespace patchkeep
