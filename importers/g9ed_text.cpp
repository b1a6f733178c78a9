#include "importers/g9ed_text.h"

#include <cmath>

#include "core/devices/g9/editor.h"
#include "importers/g9ed_entries.h"

namespace patchkeep {
namespace g9text {
namespace {

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    for (std::size_t at = 0; (at = text.find(from)) != std::string_view::npos; text.remove_prefix(at + from.size())) {
        result.append(text.substr(0, at)).append(to);
    }
    return result.append(text);
}

// With LF for every line end, and a plain space for the no-break ones of web pages.
std::string plainText(std::string_view text) {
    return replaced(replaced(replaced(text, "\r\n", "\n"), "\r", "\n"), "\u00A0", " ");
}

// Word processors turn a minus sign into a dash and an apostrophe into a curly one.
Strings argumentsOf(std::string_view body) {
    Strings arguments = split(replaced(replaced(replaced(body, "\u2013", "-"), "\u2212", "-"), "\u2019", "'"), ',');
    for (std::string& argument : arguments) {
        argument = std::string(trim(argument));
    }
    if (!arguments.empty() && arguments.back().empty()) {
        arguments.pop_back();
    }
    return arguments;
}

std::string withoutSpaces(std::string_view text) {
    std::string squeezed = lowerAscii(text);
    std::erase_if(squeezed, [](char letter) { return letter == ' ' || letter == '\t' || letter == '\n'; });
    return squeezed;
}

std::optional<Raw> labelled(const DisplayRule& rule, std::string_view text) {
    const std::string given = withoutSpaces(text);
    const std::string word = given == "enabled" ? "on" : given == "disabled" ? "off" : given;
    if (!rule.labels) {
        return std::nullopt;
    }
    const auto found =
        std::ranges::find_if(*rule.labels, [&](const Label& label) { return withoutSpaces(label.text) == word; });
    return found == rule.labels->end() ? std::nullopt : std::optional(found->raw + rule.labelsFrom);
}

Raw nearestNumber(const DisplayRule& rule, double number) {
    Raw best = 0;
    double bestDistance = HUGE_VAL;
    for (const Span& span : rule.spans) {
        const double shown = std::clamp(number, span.shownMin, span.shownMax);
        const double part = shown > span.shownMin ? (shown - span.shownMin) / (span.shownMax - span.shownMin) : 0;
        if (std::abs(shown - number) < bestDistance) {
            bestDistance = std::abs(shown - number);
            best = span.rawMin + static_cast<Raw>(std::lround(part * (span.rawMax - span.rawMin)));
        }
    }
    return best;
}

// The raw value of a number above the range, where the scale simply goes on and no label has that raw value.
std::optional<double> beyondRange(const DisplayRule& rule, double number) {
    const Span& span = rule.spans.front();
    if (rule.spans.size() > 1 || rule.labels || number <= span.shownMax) {
        return std::nullopt;
    }
    const double raw =
        span.rawMin + (number - span.shownMin) * (span.rawMax - span.rawMin) / (span.shownMax - span.shownMin);
    return raw == std::floor(raw) ? std::optional(raw) : std::nullopt;
}

class PatchReader {
public:
    explicit PatchReader(const Group& group) : group_(group) {}

    Item read() {
        if (const Entry* name = visit("Name")) {
            patch_.setName(trim(name->body));
        }
        Block& whole = patch_.block("patch");
        readCells("PatchLevel", whole, {g9::LevelCell});
        readCells("Tempo", whole, {g9::TempoCell});
        readCells("PedalFunction", whole, {g9::Footswitch1Cell, g9::Footswitch2Cell});
        readCells("AmpSel", whole, {g9::ChannelCell});
        for (const g9::EditorModule& module : g9::editorModules()) {
            Block& block = patch_.block(module.block);
            if (module.shape == g9::ModuleShape::Pedal) {
                readPedal(module.textKey, block);
            } else {
                readCells(module.textKey, block, g9::textCells(module.shape, static_cast<int>(block.cells.size())),
                          module.shape == g9::ModuleShape::Arrm);
            }
        }
        if (!missing_.empty()) {
            moveTo(group_.line);
            patch_.warn(fmt::format("the patch lacks {}; defaults are used", joinSome(missing_, 8)));
        }
        if (!group_.repeats.empty()) {
            moveTo(group_.repeats.front());
            patch_.warn("this entry is given a second time; the first one counts");
        }
        const Entry* comment = group_.find("Comment");
        return patch_.finish(comment != nullptr ? comment->body : "", std::nullopt);
    }

    // Where reading stopped.
    std::size_t line() const { return line_; }

private:
    void moveTo(std::size_t line) {
        line_ = line;
        patch_.setPlace(fmt::format("line {}", line));
    }

    const Entry* visit(std::string_view key) {
        const Entry* entry = group_.find(key);
        if (entry == nullptr) {
            missing_.emplace_back(key);
        } else {
            moveTo(entry->line);
        }
        return entry;
    }

    void readCells(std::string_view key, Block& block, const std::vector<int>& cells, bool isRaw = false) {
        const Entry* entry = visit(key);
        if (entry == nullptr) {
            return;
        }
        Strings arguments = argumentsOf(entry->body);
        // "1,Before" and "Auto,After" are single labels of a wah's first parameter.
        if (arguments.size() > cells.size() && cells.size() > 3 &&
            (equalsIgnoringCase(arguments[3], "Before") || equalsIgnoringCase(arguments[3], "After"))) {
            arguments[2] += "," + arguments[3];
            arguments.erase(arguments.begin() + 3);
        }
        if (arguments.size() > cells.size()) {
            fail("{} has {} values instead of {}", key, arguments.size(), cells.size());
        }
        if (arguments.size() < cells.size()) {
            patch_.warn(fmt::format("{} has only {} of its {} values; defaults fill the rest", key, arguments.size(),
                                    cells.size()));
        }
        for (std::size_t at = 0; at < arguments.size(); ++at) {
            if (isRaw) {
                readRaw(block, cells[at], arguments[at]);
                continue;
            }
            readShown(block, cells[at], arguments[at]);
            if (block.spec->layout->selector == cells[at]) {
                const Raw on = block.cells.front();
                block.resetValues();
                block.cells.front() = on;
            }
        }
    }

    // Lines of `n ( target , min , max , switch )`.
    void readPedal(std::string_view key, Block& block) {
        const Entry* entry = visit(key);
        std::string_view rest = entry != nullptr ? entry->body : "";
        const int assignments = static_cast<int>(block.cells.size()) / g9::cellsInAnAssignment;
        int count = 0;
        for (std::size_t open = 0; (open = rest.find('(')) != std::string_view::npos; ++count) {
            const std::size_t digit = rest.substr(0, open).find_last_of("0123456789");
            const int index = digit == std::string_view::npos ? count : rest[digit] - '1';
            const std::size_t close = std::min(rest.find_first_of(")\n", open), rest.size());
            const Strings arguments = argumentsOf(rest.substr(open + 1, close - open - 1));
            if (index < 0 || std::max(index, count) >= assignments || arguments.size() > g9::cellsInAnAssignment) {
                fail("{} takes {} lines such as \"1 ( 0 , 0 , 100 , enabled )\"", key, assignments);
            }
            if (arguments.size() + (block.find("switch1") == nullptr ? 1 : 0) < g9::cellsInAnAssignment) {
                patch_.warn(fmt::format("assignment {} of {} lacks values; they are 0", index + 1, key));
            }
            for (int at = 0; at < std::ssize(arguments); ++at) {
                readRaw(block, index * g9::cellsInAnAssignment + at, arguments[at]);
            }
            rest.remove_prefix(close);
        }
        if (entry != nullptr && count < assignments) {
            patch_.warn(fmt::format("{} has only {} of its {} assignments", key, count, assignments));
        }
    }

    void readRaw(Block& block, int cell, const std::string& text) {
        const std::string word = lowerAscii(text);
        if (const auto raw = word == "enabled" ? 1 : word == "disabled" ? 0 : parseInteger(text)) {
            patch_.set(block, cell, *raw, text);
        } else {
            readShown(block, cell, text);
        }
    }

    void readShown(Block& block, int cell, const std::string& text) {
        const ParameterSpec& parameter = g9::parameterAt(block, cell);
        const DisplayRule& rule = parameter.rule;
        if (const auto raw = labelled(rule, text)) {
            block.cells[cell] = *raw;
            return;
        }
        if (const auto raw = parseInteger(text.starts_with('#') ? text.substr(1) : rule.isKnown() ? "" : text)) {
            patch_.set(block, cell, *raw, text);
            return;
        }
        const auto number = parseQuantity(text, rule.unit.empty() ? "ms" : rule.unit);
        if (!number || rule.spans.empty()) {
            readOther(block, cell, text);
        } else if (const auto raw = beyondRange(rule, *number); raw && *raw <= block.capacity(parameter)) {
            block.cells[cell] = static_cast<Raw>(*raw);
        } else {
            block.cells[cell] = nearestNumber(rule, *number);
            if (rule.shownNumber(block.cells[cell]) != number) {
                patch_.noteChange(block, cell, text, "is not a value that a dump can hold");
            }
        }
    }

    // The forms that only the parameter's own rule knows, such as "true" for a switch and "+3" for a label.
    void readOther(Block& block, int cell, const std::string& text) {
        const DisplayRule& rule = g9::parameterAt(block, cell).rule;
        try {
            patch_.set(block, cell, rule.parse(text), text);
        } catch (const Error&) {
            patch_.noteChange(block, cell, "\"" + text + "\"", "is not one of its values");
        }
    }

    const Group& group_;
    g9::EditorPatch patch_;
    Strings missing_;
    std::size_t line_ = 0;
};

void readGroup(const Group& group, Reading& reading) {
    const Entry* name = group.find("Name");
    const std::string patch = fmt::format("patch \"{}\"", name != nullptr ? trim(name->body) : "");
    if (!group.isPatch()) {
        reading.warnings.push_back(
            fmt::format("line {}: the G9ED entries here are too few to be a patch, and are passed over", group.line));
        return;
    }
    if (equalsIgnoringCase(group.header, "G7EDpatch")) {
        reading.addProblem(fmt::format("line {}: {} is for the Zoom G7.1ut (G7ED), which Patchkeep does not support",
                                       group.line, patch));
        return;
    }
    PatchReader reader(group);
    Item item;
    try {
        item = reader.read();
    } catch (const Error& error) {
        reading.addProblem(fmt::format("line {}: {}: {}", reader.line(), patch, error.what()));
        return;
    }
    reading.add(std::move(item));
}

bool recognises(const Source& source) {
    bool found = false;
    if (source.text().find('{') != std::string_view::npos) {
        forEachGroup(plainText(source.text()), [&](const Group& group) { found = found || group.isPatch(); });
    }
    return found;
}

void read(const Source& source, Reading& reading) {
    forEachGroup(plainText(source.text()), [&](const Group& group) { readGroup(group, reading); });
}

}  // namespace
}  // namespace g9text

const Importer g9edTextImporter{g9text::recognises, g9text::read};

}  // namespace patchkeep
