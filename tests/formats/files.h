#pragma once

#include "core/base/files.h"
#include "tests/support/files.h"
#include "tests/support/items.h"

namespace patchkeep::test {

// Through the detection by content.
Contents readAny(ByteView file, std::string fileName = "");
Contents readAnyText(std::string_view text);
// Throws if the file has a problem.
std::vector<Item> itemsIn(ByteView file, std::string fileName = "");

struct Written {
    Bytes bytes;
    Strings warnings;

    std::string text() const { return std::string(asText(bytes)); }
};
Written writeAs(std::string_view format, const std::vector<Item>& items);

// The items' dumps, joined.
Bytes dumpsOf(const std::vector<Item>& items);
// The messages of the problems, a line each.
std::string problemsOf(const Contents& contents);
// Throws if `from` is not there.
std::string withFirstReplaced(std::string text, std::string_view from, std::string_view to);
// Of ASCII text, little-endian and with a byte-order mark.
Bytes asUtf16(std::string_view text);

}  // namespace patchkeep::test
