#include "tests/simulators/gnx1_memory.h"

namespace patchkeep::sim {

Bytes gnxNumber(int value) {
    return value < 128   ? bytesOf({value})
           : value < 256 ? bytesOf({0x81, value})
                         : bytesOf({0x82, value / 256, value % 256});
}

int takeGnxNumber(const Bytes& bytes, std::size_t& at) {
    const int first = bytes.at(at++);
    int value = first < 128 ? first : 0;
    for (int more = std::min(first - 128, 2); more > 0; --more) {
        value = 256 * value + bytes.at(at++);
    }
    return value;
}

std::string_view gnxFactoryName(int section, int model) {
    static const std::vector<std::string_view> amps{"DIRECT", "BLKFAC", "BOUTIQ", "RECTIF", "HOTROD", "TWEED",
                                                    "BRTCMB", "CLNTUB", "BRTSTK", "CRUNCH", "HIGAIN", "BLUES",
                                                    "MODGAN", "FUZZ",   "BASSMN", "HIWATG", "ACOUST"};
    static const std::vector<std::string_view> cabs{"DIRECT", "AM2X12", "BR4X12", "V 4X12", "BR2X12",
                                                    "AM1X12", "BL2X12", "FN4X12", "GR4X12"};
    const auto& names = section % 2 == 0 ? amps : cabs;
    return model < std::ssize(names) ? names[model] : "CUSTOM";
}

Bytes gnxModel(int section, std::string_view name, int seed) {
    const bool isAmp = section % 2 == 0;
    Bytes data(isAmp ? 587 : 256);
    for (std::size_t at = 0; at < data.size(); ++at) {
        data[at] = lowByte(at * (2 * seed + 3) + seed);
    }
    if (isAmp) {
        overwrite(data, 564, {0, 150, 0x03, 0xE8, 0x0F, 0xA0, 12, 12, 12, 50, 70});
    }
    Bytes model = joined(bytesOf({isAmp ? 0x3C : 0x3D, section, 0, 0}), padded(name, 6));
    append(model, {0, isAmp ? 2 : 1, lowByte(data.size())});
    return joined(model, data);
}

Bytes gnxModelAs(const Bytes& model, int section, std::string_view name) {
    Bytes result = model;
    if (!name.empty()) {
        result = joined(slice(model, 0, 4), padded(name, 6));
        result.insert(result.end(), std::find(model.begin() + 4, model.end(), 0), model.end());
    }
    result[1] = lowByte(section);
    return result;
}

GnxPatch GnxPatch::from(const Bytes& content) {
    GnxPatch patch;
    std::size_t at = 0;
    for (Bytes& part : patch.parts) {
        const std::size_t size = takeGnxNumber(content, at);
        part = slice(content, at, size);
        at += size;
    }
    return patch;
}

Bytes GnxPatch::content() const {
    Bytes all;
    for (const Bytes& part : parts) {
        append(all, joined(gnxNumber(static_cast<int>(part.size())), part));
    }
    return all;
}

void GnxPatch::rename(std::string_view text, Byte flag) {
    parts[Start] = joined(padded(text, 6), {0, flag});
}

GnxPatch GnxPatch::madeUp(int number) {
    const int green = number % 17;
    const int red = (number + 5) % 17;
    const std::vector<GnxSection> all{{0x00, 0, {}},
                                      {0x50, 400, {0}},
                                      {0x51, 451, {0, 0, 0, 99, 40}},
                                      {0x52, 500, {0, 0, 1, 4, 30, 8}},
                                      {0x53, 900, {0, 0, 1, 0, 80}},
                                      {0x28, 200, {0, 0, 0, 0, 0}},
                                      {0x3C, 300, {green, number % 97, 100, 12, 700, 12, 3500, 12, 70}},
                                      {0x3D, 350, {green % 9, 24}},
                                      {0x3C, 300, {red, 80, 140, 14, 900, 10, 3000, 13, 60}},
                                      {0x3D, 350, {red % 9, 24}},
                                      {0x54, 550, {0, 1, 12, 1}},
                                      {0x55, 1000, {0, 0, 20, 40, 5, 0, 99, 50}},
                                      {0x56, 600, {0, 1, 200 + number, 20, 99, 70, 99, 30}},
                                      {0x57, 701, {number % 10, 1, 5, 50, 40, 99, 35}},
                                      {0x14, 100, {0, 99, 99, 0, 0, 0}},
                                      {0x02, 2, {}}};
    GnxPatch patch;
    patch.rename(madeUpName(number), 0);
    patch.setSections(all);
    for (const int section : {6, 7, 8, 9}) {
        const int model = all[section].values[0];
        patch.parts[section - 4] = gnxModel(section, gnxFactoryName(section, model), model);
    }
    patch.parts[Controllers] = {3, 0x80, 0, 3, 14,   1, 99, 0, 0xFF, 0, 0, 0, 0xFF, 0,    0, 0, 0x8A,
                                2, 0,    0, 1, 0xFF, 0, 0,  0, 0x8B, 2, 0, 0, 1,    0xFF, 0, 0, 0};
    patch.parts[Routing] = {16, 0, 0, 0, 1};
    for (int section = 1; section < 16; ++section) {
        append(patch.parts[Routing], {all[section].type, section, 1, 1, section - 1, 0});
    }
    return patch;
}

std::vector<GnxSection> GnxPatch::sections() const {
    const Bytes& bytes = parts[Parameters];
    std::vector<GnxSection> all(16);
    std::size_t at = 1;
    try {
        for (GnxSection& section : all) {
            section = {bytes.at(at), 256 * bytes.at(at + 2) + bytes.at(at + 3), Cells(bytes.at(at + 4))};
            at += 5;
            for (int& value : section.values) {
                value = takeGnxNumber(bytes, at);
            }
        }
    } catch (const std::out_of_range&) {
        all.clear();
    }
    return all;
}

void GnxPatch::setSections(const std::vector<GnxSection>& sections) {
    Bytes& bytes = parts[Parameters] = {16};
    int number = 0;
    for (const GnxSection& section : sections) {
        append(bytes, {section.type, number++, section.algorithm / 256, section.algorithm % 256,
                       lowByte(section.values.size())});
        for (const int value : section.values) {
            append(bytes, gnxNumber(value));
        }
    }
}

bool GnxPatch::set(int section, int parameter, int value) {
    // For the sections whose type picks the algorithm: the number of values of each type.
    static const std::map<int, Cells> counts{
        {4, {5, 6, 4, 4}}, {10, {4, 5}}, {11, {8, 8, 8, 6, 6, 5, 5, 5, 8, 7, 7, 7, 6, 5, 5}}};
    std::vector<GnxSection> all = sections();
    if (section >= std::ssize(all) || parameter >= std::ssize(all[section].values)) {
        return false;
    }
    GnxSection& changed = all[section];
    if (parameter == 0 && counts.contains(section)) {
        if (value >= std::ssize(counts.at(section))) {
            return false;
        }
        // YaYa and SynthTalk have each other's number.
        const int place = value == 10 ? 11 : value == 11 ? 10 : value;
        changed.algorithm = section == 4 ? 900 + value : section == 10 ? 550 + value : 1000 + 10 * place;
        changed.values.resize(2);
        changed.values.resize(counts.at(section)[value], 1);
    }
    changed.values[parameter] = value;
    setSections(all);
    return true;
}

}  // namespace patchkeep::sim
