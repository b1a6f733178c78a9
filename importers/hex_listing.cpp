#include "importers/hex_listing.h"

#include <charconv>

#include "core/base/files.h"
#include "importers/lines.h"

namespace patchkeep {
namespace listing {
namespace {

struct Row {
    std::size_t offset = 0;
    // Nothing if they are not pairs of hex digits.
    std::optional<Bytes> bytes;
    bool hasColon = false;
};

// Nothing for a line that does not start with an offset.
std::optional<Row> rowOf(std::string_view line) {
    constexpr std::ptrdiff_t fewestDigits = 4;
    line = trim(line);
    Row row;
    const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), row.offset, 16);
    if (error != std::errc() || end - line.data() < fewestDigits) {
        return std::nullopt;
    }
    line.remove_prefix(static_cast<std::size_t>(end - line.data()));
    row.hasColon = line.starts_with(':');
    if (!row.hasColon && !line.empty() && !line.starts_with("  ")) {
        return std::nullopt;
    }
    line = trim(line.substr(row.hasColon ? 1 : 0));
    // xxd puts two spaces before the characters. Listings of single bytes have two in the middle of a row as well.
    constexpr std::size_t halfRow = 23;
    std::size_t stop = line.find("  ");
    if (stop == halfRow && line.size() > halfRow + 3 && line[halfRow + 2] != ' ' && line[halfRow + 2] != '|' &&
        (!row.hasColon || line.size() > halfRow + 2 + 8)) {
        stop = line.find("  ", halfRow + 2);
    }
    row.bytes = fromHex(line.substr(0, stop));
    return row;
}

bool opensListing(std::string_view line) {
    if (!trim(line).starts_with("0000")) {
        return false;
    }
    const auto row = rowOf(line);
    return row && row->offset == 0 && row->bytes && row->bytes->size() > 1;
}

bool recognises(const Source& source) {
    for (Lines lines(source.text()); lines.next();) {
        if (opensListing(lines.text())) {
            return true;
        }
    }
    return false;
}

// Several listings in one text are joined.
Bytes bytesOfListing(std::string_view text) {
    Bytes bytes;
    Bytes lastRow;
    std::optional<std::size_t> start;
    bool repeats = false;
    for (Lines lines(text); lines.next();) {
        start = opensListing(lines.text()) ? bytes.size() : start;
        const auto row = start ? rowOf(lines.text()) : std::nullopt;
        if (!row) {
            repeats = repeats || (!lastRow.empty() && trim(lines.text()) == "*");
            continue;
        }
        if (!row->bytes) {
            fail("line {}: this row of the hex listing is not pairs of hex digits", lines.number());
        }
        if (row->offset > largestFile - std::min(*start, largestFile)) {
            fail("line {}: the listing is of more than the limit of {} MiB a file", lines.number(), largestFile >> 20);
        }
        while (repeats && !lastRow.empty() && bytes.size() - *start < row->offset) {
            append(bytes, lastRow);
        }
        if (bytes.size() - *start != row->offset) {
            fail("line {}: the hex listing goes on at offset {:x}, but its rows so far end at {:x}", lines.number(),
                 row->offset, bytes.size() - *start);
        }
        lastRow = *row->bytes;
        append(bytes, lastRow);
        repeats = false;
    }
    return bytes;
}

void read(const Source& source, Reading& reading) {
    const Bytes bytes = bytesOfListing(source.text());
    // Text is not read again, so that a listing cannot lead to another without end.
    if (!Source(bytes).text().empty()) {
        reading.holds = "it is a hex listing (xxd) of text, with no SysEx in it";
        return;
    }
    readItems(bytes, reading);
    if (reading.itemCount == 0) {
        reading.holds = "it is a hex listing (xxd) of another file, and " + reading.holds;
    }
}

}  // namespace
}  // namespace listing

const Importer hexListingImporter{listing::recognises, listing::read};

}  // namespace patchkeep
