#pragma once

#include "tests/simulators/units.h"

// What the simulated Axe-Fx Standard or Ultra does to the 1,024 bytes of a preset.
namespace patchkeep::sim {

class AxePreset {
public:
    explicit AxePreset(const Bytes& content) : cells_(content.begin(), content.end()), records_(recordsIn(cells_)) {}
    static AxePreset madeUp(int number, bool isUltra);
    // Empty if the records do not fit.
    Bytes content() const;

    // Adds what firmware 11 adds to an older preset. Returns whether there was anything.
    bool upgrade(bool isUltra);
    // Null if the preset has no such block or parameter.
    int* parameter(int block, int id);
    // Null if there is no such modifier and `creates` is false.
    int* modifierField(int block, int target, int field, bool creates);
    // Block 0 empties the cell.
    bool place(int block, int cell, bool isUltra);
    bool link(int from, int to, bool isOn);
    // Each block on the grid that can be bypassed, and whether it is active.
    std::vector<std::pair<int, bool>> states();

private:
    Cells cells_;
    Records records_;
};

}  // namespace patchkeep::sim
