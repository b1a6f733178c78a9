#pragma once

#include "tests/support/items.h"

namespace patchkeep::fuzz {

// Throws what no parser catches.
void require(bool holds, std::string_view promise);
// Returns false if the action is refused with an Error, as any may be.
bool attempt(const std::function<void()>& action);

// What holds for every item, wherever it came from. The slower checks take turns, by the hash of the dump.
void checkItem(const Item& item);
// Returns whether there is an item.
bool checkContents(const test::Contents& contents);
// Through the detection by content.
test::Contents readAnyFile(ByteView file);

// One of each device and kind, without the corpus.
const std::vector<Item>& sampleItems();

}  // namespace patchkeep::fuzz
