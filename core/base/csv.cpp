#include "core/base/csv.h"

#include <algorithm>
#include <array>

#include "core/base/error.h"

namespace patchkeep {
namespace {

// White space counts too: a spreadsheet may pass over it before it looks for a formula, and reading drops it.
bool needsGuard(std::string_view text) {
    return text.substr(0, 1).find_first_of("=+-@' \t\r\n") == 0;
}

}  // namespace

std::string guardedCell(std::string_view text) {
    return (needsGuard(text) ? "'" : "") + std::string(text);
}

std::string unguardedCell(std::string_view cell) {
    return std::string(cell.starts_with('\'') && needsGuard(cell.substr(1)) ? cell.substr(1) : cell);
}

std::string csvRow(const Strings& cells) {
    std::string row;
    for (const std::string& cell : cells) {
        row += &cell == cells.data() ? "" : ",";
        // Semicolons and tabs separate cells in some countries' spreadsheets.
        if (cell.find_first_of(",;\t\"\r\n") == std::string::npos && trim(cell) == cell) {
            row += cell;
            continue;
        }
        row += '"';
        for (const char letter : cell) {
            row.append(letter == '"' ? 2 : 1, letter);
        }
        row += '"';
    }
    return row + "\r\n";
}

std::optional<Strings> CsvReader::next() {
    constexpr std::size_t mostColumns = 16'384;
    while (!rest_.empty()) {
        line_ = nextLine_;
        Strings row{cell()};
        while (rest_.starts_with(separator_)) {
            if (row.size() == mostColumns) {
                fail("line {}: the row has more than {} cells", line_, withCommas(mostColumns));
            }
            rest_.remove_prefix(1);
            row.push_back(cell());
        }
        rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest_.size()));
        ++nextLine_;
        if (std::ranges::any_of(row, [](const std::string& text) { return !trim(text).empty() && text != "\x1A"; })) {
            return row;
        }
    }
    return std::nullopt;
}

std::string CsvReader::cell() {
    std::string text;
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    for (bool isFirst = true; rest_.starts_with('"'); isFirst = false) {
        const std::size_t close = rest_.find('"', 1);
        if (close == std::string_view::npos) {
            fail("line {}: a quote is never closed", nextLine_);
        }
        const std::string_view quoted = rest_.substr(1, close - 1);
        text.append(isFirst ? "" : "\"").append(quoted);
        nextLine_ += static_cast<std::size_t>(std::ranges::count(quoted, '\n'));
        rest_.remove_prefix(close + 1);
    }
    const auto end = std::ranges::find_if(
        rest_, [&](char letter) { return letter == separator_ || letter == '\r' || letter == '\n'; });
    text.append(rest_.begin(), end);
    rest_ = {end, rest_.end()};
    return text;
}

}  // namespace patchkeep
