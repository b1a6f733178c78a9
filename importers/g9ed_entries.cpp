#include "importers/g9ed_entries.h"

#include "core/devices/g9/editor.h"

namespace patchkeep::g9text {
namespace {

constexpr std::string_view headerKey = "header";

// A word and the brace after it.
struct Opening {
    std::string_view key;
    std::string_view word;
    std::size_t wordAt = 0;
    std::size_t bodyAt = 0;
};

std::string_view keyOf(std::string_view word) {
    for (const std::string_view key : {"Name", "Comment", "PatchLevel", "Tempo", "PedalFunction", "AmpSel"}) {
        if (equalsIgnoringCase(word, key)) {
            return key;
        }
    }
    for (const g9::EditorModule& module : g9::editorModules()) {
        if (equalsIgnoringCase(word, module.textKey) || equalsIgnoringCase(word, module.element)) {
            return module.textKey;
        }
    }
    // The G7.1ut has one pedal, and patches that people converted by hand keep its key.
    if (equalsIgnoringCase(word, "Pedal")) {
        return "Pedal1";
    }
    return equalsIgnoringCase(word, "G9EDpatch") || equalsIgnoringCase(word, "G7EDpatch") ? headerKey : "";
}

bool isKeyLetter(char letter) {
    return (letter >= '0' && letter <= '9') || ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z') || letter == '_';
}

std::optional<Opening> nextOpening(std::string_view text, std::size_t from) {
    for (std::size_t brace = from; (brace = text.find('{', brace)) != std::string_view::npos; ++brace) {
        // A quoted post has ">" at the start of each line.
        const std::size_t end = text.substr(0, brace).find_last_not_of(" \t\n>") + 1;
        std::size_t start = end;
        while (start > from && isKeyLetter(text[start - 1])) {
            --start;
        }
        const std::string_view word = text.substr(start, end - start);
        if (const std::string_view key = keyOf(word); !key.empty()) {
            return Opening{key, word, start, brace + 1};
        }
    }
    return std::nullopt;
}

// `region` reaches from the opening brace to the next entry.
std::string_view bodyOf(std::string_view key, std::string_view region) {
    const std::string_view firstLine = region.substr(0, region.find('\n'));
    if (key == "Name" && firstLine.find('}') != std::string_view::npos) {
        return firstLine.substr(0, firstLine.rfind('}'));
    }
    int depth = 1;
    for (std::size_t at = 0; at < region.size(); ++at) {
        depth += region[at] == '}' ? -1 : region[at] == '{' && key == "Comment" ? 1 : 0;
        if (depth == 0) {
            return region.substr(0, at);
        }
    }
    const bool hasLines = key == "Comment" || (key.starts_with("Pedal") && key != "PedalFunction");
    return hasLines ? region.substr(0, region.rfind('}')) : firstLine;
}

bool opensAnotherPatch(const Group& group, std::string_view key) {
    if (key == "Name") {
        return group.header.empty() || group.find(key) != nullptr;
    }
    return key == headerKey || (key == "PatchLevel" && group.find(key) != nullptr && group.find("AmpA") != nullptr);
}

}  // namespace

const Entry* Group::find(std::string_view key) const {
    const auto found = std::ranges::find(entries, key, &Entry::key);
    return found == entries.end() ? nullptr : &*found;
}

bool Group::isPatch() const {
    constexpr std::size_t fewestWithoutHeader = 6;
    return header.empty() ? entries.size() >= fewestWithoutHeader : !entries.empty();
}

void forEachGroup(std::string_view text, const std::function<void(const Group&)>& onGroup) {
    Group group;
    std::size_t line = 1;
    std::size_t counted = 0;
    for (auto opening = nextOpening(text, 0); opening;) {
        const auto next = nextOpening(text, opening->bodyAt);
        line += static_cast<std::size_t>(std::ranges::count(text.substr(counted, opening->wordAt - counted), '\n'));
        counted = opening->wordAt;
        if (group.line == 0 || opensAnotherPatch(group, opening->key)) {
            if (!group.entries.empty()) {
                onGroup(group);
            }
            group = {.header = opening->key == headerKey ? opening->word : "", .line = line};
        }
        if (group.find(opening->key) != nullptr) {
            group.repeats.push_back(line);
        } else if (opening->key != headerKey) {
            const std::size_t end = next ? next->wordAt : text.size();
            group.entries.push_back(
                {opening->key, bodyOf(opening->key, text.substr(opening->bodyAt, end - opening->bodyAt)), line});
        }
        opening = next;
    }
    if (!group.entries.empty()) {
        onGroup(group);
    }
}

}  // namespace patchkeep::g9text
