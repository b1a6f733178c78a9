#include "core/compare/diff.h"

namespace patchkeep {
namespace {

constexpr std::size_t summaryWidth = 100;
// More parameters than this are summed up without their values.
constexpr std::size_t mostValuesInSummary = 2;

std::string sideText(const Difference& difference, const std::optional<DiffValue>& side) {
    return !side ? "(none)" : difference.change == Change::Name ? "\"" + side->text() + "\"" : side->text();
}

std::string changeText(const Difference& difference) {
    return sideText(difference, difference.before) + " -> " + sideText(difference, difference.after);
}

std::vector<const Difference*> ofChange(const std::vector<Difference>& differences, Change change) {
    std::vector<const Difference*> found;
    for (const Difference& difference : differences) {
        if (difference.change == change) {
            found.push_back(&difference);
        }
    }
    return found;
}

// A phrase for each block, the most changed first, and Y halves last.
Strings parameterPhrases(const std::vector<const Difference*>& parameters) {
    std::vector<std::vector<const Difference*>> blocks;
    for (const Difference* difference : parameters) {
        if (blocks.empty() || blocks.back().front()->subject != difference->subject) {
            blocks.emplace_back();
        }
        blocks.back().push_back(difference);
    }
    std::ranges::stable_sort(blocks, std::greater{}, [](const auto& block) {
        return std::pair(!splitKey(block.front()->key).first.ends_with("_y"), block.size());
    });
    Strings phrases;
    for (const auto& block : blocks) {
        Strings parts;
        for (const Difference* each : block) {
            if (parameters.size() <= mostValuesInSummary) {
                parts.push_back(each->label + " " + changeText(*each));
            } else if (each->key.ends_with(".model") || each->key.ends_with(".type")) {
                parts.push_back("to " + sideText(*each, each->after));
            } else {
                parts.push_back(each->label);
            }
        }
        phrases.push_back(block.front()->subject + " " + joinSome(parts, 3));
    }
    return phrases;
}

Strings summaryPhrases(const std::vector<Difference>& differences) {
    Strings phrases;
    for (const Difference& difference : differences) {
        if (difference.change == Change::Name) {
            phrases.push_back("Rename to " + sideText(difference, difference.after));
        } else if (difference.change == Change::Format) {
            phrases.push_back(difference.subject + " " + changeText(difference));
        }
    }
    for (const auto& [change, verb] :
         {std::pair{Change::Added, "Add "}, {Change::Removed, "Remove "}, {Change::Moved, "Move "}}) {
        Strings subjects;
        std::ranges::transform(ofChange(differences, change), std::back_inserter(subjects), &Difference::subject);
        if (!subjects.empty()) {
            phrases.push_back(verb + joinSome(subjects, 3));
        }
    }
    if (!ofChange(differences, Change::Routing).empty()) {
        phrases.emplace_back("Rewire the grid");
    }
    std::ranges::move(parameterPhrases(ofChange(differences, Change::Parameter)), std::back_inserter(phrases));
    for (const Change change : {Change::OpaqueData, Change::Resized}) {
        for (const Difference* difference : ofChange(differences, change)) {
            phrases.push_back(difference->subject + " " + difference->label +
                              (change == Change::Resized ? " resized" : ""));
        }
    }
    return phrases;
}

}  // namespace

std::string diffLine(const Difference& difference) {
    const std::string head = difference.subject + (difference.label.empty() ? "" : "  " + difference.label) + "  ";
    if (difference.change == Change::Added || difference.change == Change::Removed) {
        return head + sideText(difference, difference.after ? difference.after : difference.before);
    }
    return head + changeText(difference);
}

std::string summarise(const std::vector<Difference>& differences) {
    const Strings phrases = summaryPhrases(differences);
    std::string line;
    for (std::size_t index = 0; index < phrases.size(); ++index) {
        if (index > 0 && line.size() + phrases[index].size() > summaryWidth) {
            return fmt::format("{}; {}", line, counted(phrases.size() - index, "more change"));
        }
        line += (index == 0 ? "" : "; ") + phrases[index];
    }
    return line;
}

}  // namespace patchkeep
