#pragma once

#include "core/base/text.h"

namespace patchkeep {

// RFC 4180, with the care that spreadsheets need.

// The most characters that Excel keeps in a cell.
constexpr std::size_t longestCsvCell = 32'767;

// Text that a spreadsheet would run as a formula gets an apostrophe before it, and so does text that has one there.
std::string guardedCell(std::string_view text);
std::string unguardedCell(std::string_view cell);

// With quotes where they are needed, and CRLF at its end.
std::string csvRow(const Strings& cells);

class CsvReader {
public:
    CsvReader(std::string_view text, char separator, std::size_t firstLine = 1)
        : rest_(text), separator_(separator), nextLine_(firstLine) {}

    // The next row that is not blank; nothing at the end. Throws an Error for a quote that is never closed.
    std::optional<Strings> next();
    // On which that row starts.
    std::size_t line() const { return line_; }

private:
    std::string cell();

    std::string_view rest_;
    char separator_;
    std::size_t line_ = 0;
    std::size_t nextLine_;
};

}  // namespace patchkeep
