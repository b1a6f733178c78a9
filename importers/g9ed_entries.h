#pragma once

#include <functional>
#include <string_view>
#include <vector>

// Finds the patches of G9ED's clipboard text among prose. A paste often lacks a header or a brace.
namespace patchkeep::g9text {

// Key { body }
struct Entry {
    // As G9ED spells it.
    std::string_view key;
    std::string_view body;
    std::size_t line = 0;
};

struct Group {
    // As the text has it: "G9EDpatch". Empty if it is missing.
    std::string_view header;
    std::size_t line = 0;
    std::vector<Entry> entries;
    // The lines of entries whose key the group already had.
    std::vector<std::size_t> repeats;

    const Entry* find(std::string_view key) const;
    // Not just a line or two that someone quoted.
    bool isPatch() const;
};

void forEachGroup(std::string_view text, const std::function<void(const Group&)>& onGroup);

}  // namespace patchkeep::g9text
