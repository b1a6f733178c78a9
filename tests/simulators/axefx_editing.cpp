#include "tests/simulators/axefx_editing.h"

namespace patchkeep::sim {
namespace {

constexpr int axeCellCount = 48;
// For blocks 100 to 168: the length of the record on an Ultra, and the parameter whose bit 0 is the bypass.
constexpr std::array<int, 69> axeLengths{14, 14, 17, 17, 24, 24, 39, 39, 18, 18, 25, 25, 53, 53, 127, 127, 23, 23,
                                         23, 23, 12, 12, 16, 16, 13, 13, 12, 7,  15, 15, 81, 11, 11,  16,  16, 6,
                                         13, 10, 10, 4,  13, 55, 0,  6,  29, 29, 50, 18, 15, 15, 13,  13,  10, 81,
                                         28, 28, 46, 46, 40, 40, 17, 17, 24, 24, 11, 11, 7,  7,  7};
constexpr std::array<int, 69> axeFlags{9,  9,  16, 16, 23, 23, 28, 28, 13, 13, 22, 22, 22, 22, 34, 34, 17, 17,
                                       19, 19, 11, 11, 14, 14, 12, 12, 11, 3,  14, 14, 28, 8,  8,  7,  7,  3,
                                       12, -1, -1, 6,  12, -1, -1, 5,  28, 28, 49, 17, 14, 14, 12, 12, 9,  28,
                                       27, 27, 44, 44, 38, 38, 16, 16, 23, 23, 8,  8,  3,  3,  3};

bool isAxeBlock(int id) {
    return id >= 100 && id <= 168;
}

Cells newAxeRecord(int block, bool isUltra) {
    Cells values(block == 141 && !isUltra ? 47 : axeLengths.at(block - 100));
    if (block == 141) {
        values[30] = 120;
        values[34] = 8;
    }
    return values;
}

}  // namespace

AxePreset AxePreset::madeUp(int number, bool isUltra) {
    AxePreset preset(Bytes(1024));
    preset.cells_[0] = 53;
    layOutPreset(preset.cells_, number, 20);
    for (const int block : {106, 108, 112, 139, 140, 141}) {
        preset.records_.emplace_back(block, newAxeRecord(block, isUltra));
    }
    std::ranges::copy(Cells{number % 30, 40 + number % 199, 127, 127, 127, 127}, preset.records_[0].second.begin());
    return preset;
}

Bytes AxePreset::content() const {
    Cells cells = cells_;
    return putRecords(cells, records_) ? Bytes(cells.begin(), cells.end()) : Bytes{};
}

bool AxePreset::upgrade(bool isUltra) {
    const Records before = records_;
    for (const int block : {106, 107, 140, 141}) {
        const Cells fresh = newAxeRecord(block, isUltra);
        if (Cells* values = findRecord(records_, block)) {
            values->resize(std::max(values->size(), fresh.size()), 127);
        } else if (block >= 140) {
            records_.emplace_back(block, fresh);
        }
    }
    return records_ != before;
}

int* AxePreset::parameter(int block, int id) {
    Cells* values = isAxeBlock(block) ? findRecord(records_, block) : nullptr;
    return values != nullptr && id < std::ssize(*values) ? &(*values)[id] : nullptr;
}

int* AxePreset::modifierField(int block, int target, int field, bool creates) {
    if (field >= 13 || parameter(block, 0) == nullptr) {
        return nullptr;
    }
    for (auto& [id, values] : records_) {
        if (id <= 17 && values.size() == 13 && values[6] == block && values[7] == target) {
            return &values[field];
        }
    }
    for (int id = 1; id <= 17 && creates; ++id) {
        if (findRecord(records_, id) == nullptr) {
            const Cells values{0, 0, 127, 254, 127, 0, block, target, 254, 127, 0, 0, 0};
            return &records_.emplace(records_.begin() + id - 1, id, values)->second[field];
        }
    }
    return nullptr;
}

bool AxePreset::place(int block, int cell, bool isUltra) {
    const bool isKnown = block == 0 || block >= 200 || (isAxeBlock(block) && (isUltra || block < 144));
    if (cell >= axeCellCount || !isKnown || (block >= 139 && block <= 141)) {
        return false;
    }
    const int old = cells_[gridAt + 2 * cell];
    for (int other = 0; other < axeCellCount; ++other) {
        if (block != 0 && cells_[gridAt + 2 * other] == block) {
            cells_[gridAt + 2 * other] = 0;
        }
    }
    cells_[gridAt + 2 * cell] = block;
    if (old != block) {
        std::erase_if(records_, [&](const auto& record) { return record.first == old; });
    }
    if (isAxeBlock(block) && findRecord(records_, block) == nullptr) {
        const auto gate = std::ranges::find(records_, 139, [](const auto& record) { return record.first; });
        records_.emplace(gate, block, newAxeRecord(block, isUltra));
    }
    // No link starts or ends in an empty cell.
    for (int other = 0; other < axeCellCount; ++other) {
        if (cells_[gridAt + 2 * other] == 0) {
            cells_[gridAt + 2 * other + 1] = 0;
            for (int row = 0; row < 4; ++row) {
                link(other, other / 4 * 4 + 4 + row, false);
            }
        }
    }
    return true;
}

bool AxePreset::link(int from, int to, bool isOn) {
    if (to >= axeCellCount || to / 4 != from / 4 + 1 ||
        (isOn && (cells_[gridAt + 2 * from] == 0 || cells_[gridAt + 2 * to] == 0))) {
        return false;
    }
    int& mask = cells_[gridAt + 2 * to + 1];
    mask = isOn ? mask | 1 << from % 4 : mask & ~(1 << from % 4);
    return true;
}

std::vector<std::pair<int, bool>> AxePreset::states() {
    std::vector<std::pair<int, bool>> found;
    for (int cell = 0; cell < axeCellCount; ++cell) {
        const int block = cells_[gridAt + 2 * cell];
        if (isAxeBlock(block) && axeFlags[block - 100] >= 0) {
            const int* flags = parameter(block, axeFlags[block - 100]);
            found.emplace_back(block, flags == nullptr || *flags % 2 == 0);
        }
    }
    return found;
}

}  // namespace patchkeep::sim
