#pragma once

#include <random>

#include "core/devices/item.h"

namespace patchkeep::test {

// Any number of distinct presets, the same on every run. Each is one of the corpus's factory presets with a new name of
// two words and a number, and with its amp's or other blocks' knobs turned at random.
class PresetMaker {
public:
    // "axefx" (Ultra) or "axefx2".
    explicit PresetMaker(std::string_view device);

    // Addressed to the edit buffer.
    Bytes next();
    // The dumps of `count` presets, joined.
    Bytes many(std::size_t count);

    // About one name in twelve has this word.
    static constexpr std::string_view commonWord = "velvet";

private:
    std::vector<Item> models_;
    std::mt19937 random_{1};
    std::size_t made_ = 0;
};

}  // namespace patchkeep::test
