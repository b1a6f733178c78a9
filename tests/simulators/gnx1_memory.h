#pragma once

#include "tests/simulators/units.h"

// How the simulated GNX1 holds a patch.
namespace patchkeep::sim {

// One section of code 24.
struct GnxSection {
    int type = 0;
    int algorithm = 0;
    Cells values;
};

// The payloads of codes 21, 24, 2A (four), 26 and 28, each from after its bank and slot. Of 21, the name and the flag.
struct GnxPatch {
    enum Part : std::uint8_t { Start, Parameters, GreenAmp, GreenCab, RedAmp, RedCab, Controllers, Routing };

    std::array<Bytes, 8> parts;

    static GnxPatch from(const Bytes& content);
    static GnxPatch madeUp(int number);
    Bytes content() const;

    std::string name() const { return unpadded(parts[Start]); }
    void rename(std::string_view text, Byte flag);
    // Empty if the payload ends too soon.
    std::vector<GnxSection> sections() const;
    void setSections(const std::vector<GnxSection>& sections);
    // Returns false if there is no such parameter or type. A new type brings its own number of values.
    bool set(int section, int parameter, int value);
};

std::string_view gnxFactoryName(int section, int model);
// A model's payload, from its class on.
Bytes gnxModel(int section, std::string_view name, int seed);
// The same model for another section, and under another name unless that is empty.
Bytes gnxModelAs(const Bytes& model, int section, std::string_view name);

Bytes gnxNumber(int value);
// Moves `at` past the number. Throws std::out_of_range where the bytes end.
int takeGnxNumber(const Bytes& bytes, std::size_t& at);

}  // namespace patchkeep::sim
