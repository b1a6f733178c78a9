#include "tests/simulators/units.h"

namespace patchkeep::sim {
namespace {

class G9Unit final : public Simulator {
public:
    using Simulator::Simulator;

    std::vector<Slot> slots(Area area) const override { return slotRun(area, area == Area::User ? slotCount : 0); }

    Bytes dump(std::optional<Slot> slot) const override {
        const Bytes patch = content(slot);
        if (!slot) {
            return frame(joined({0x28}, toGroups(patch, true)));
        }
        return frame(joined(bytesOf({0x21, slot->index}), nibblesAndCrc(patch)));
    }

    std::string name(std::optional<Slot> slot) const override { return unpadded(slice(content(slot), nameAt, 8)); }

    void selectOnPanel(Slot slot) override {
        recall(slot);
        announce(bytesOf({0xC0, slot.index}));
    }

    void turnKnob() override {
        Bytes patch = content(std::nullopt);
        const Bits gain = bitsOf(5, 2, patch[channelAt] != 0);
        const int value = (get(patch, gain) + 1) % 101;
        set(patch, gain, value);
        put(std::nullopt, patch);
        if (remoteEdit_) {
            announce(frame(bytesOf({0x31, 5, 2, value, 0})));
        }
    }

    void armBulkWrite(Duration at) override { armedAt_ = at; }

    // Outside remote editing, all that a pedal sends is a control change.
    Bytes chatter() override {
        return remoteEdit_ ? frame({0x31, 11, 0, lowByte(content(std::nullopt)[61] % 128),
                                    lowByte(content(std::nullopt)[61] / 128)})
                           : Bytes{0xB0, 7, 100};
    }

private:
    static constexpr int slotCount = 100;
    static constexpr int nameAt = 65;
    static constexpr int channelAt = 60;

    struct Bits {
        int first = 0;
        int width = 0;
    };

    static Bytes frame(const Bytes& body) { return joined(joined({0xF0, 0x52, 0x00, 0x42}, body), {0xF7}); }

    static Bytes bodyOf(const Bytes& message) {
        const bool isOurs = message.size() > 5 && message[1] == 0x52 && message[3] == 0x42;
        return isOurs ? slice(message, 4, message.size() - 5) : Bytes{};
    }

    static Bytes nibblesAndCrc(const Bytes& patch) {
        Bytes wire;
        std::uint32_t crc = 0xFFFFFFFF;
        for (const Byte byte : patch) {
            wire.push_back(byte / 16);
            wire.push_back(byte % 16);
            crc ^= byte;
            for (int bit = 0; bit < 8; ++bit) {
                crc = crc >> 1 ^ (crc % 2 != 0 ? 0xEDB88320 : 0);
            }
        }
        for (int septet = 0; septet < 5; ++septet, crc /= 128) {
            wire.push_back(crc % 128);
        }
        return wire;
    }

    static std::optional<Bytes> patchInSlotDump(const Bytes& body) {
        if (body.size() != 263 || body[0] != 0x21 || body[1] >= slotCount) {
            return std::nullopt;
        }
        Bytes patch(128);
        for (std::size_t at = 0; at < patch.size(); ++at) {
            patch[at] = lowByte(16 * body[2 + 2 * at] + body[3 + 2 * at]);
        }
        return nibblesAndCrc(patch) == slice(body, 2) ? std::optional(patch) : std::nullopt;
    }

    // Where function 31 finds a parameter. The width is 0 where there is none.
    static Bits bitsOf(int module, int parameter, bool onChannelB) {
        // The first bit of modules 1 to 10, and then the widths of on, type and p1 to p6.
        static constexpr std::array<std::array<int, 9>, 10> packed{{{7, 1, 2, 6, 4, 4, 6},
                                                                    {30, 1, 5, 7, 7, 6, 6},
                                                                    {62, 1, 0, 7, 7, 7},
                                                                    {84, 1, 2, 4},
                                                                    {91, 1, 6, 7, 5, 7, 1},
                                                                    {118, 1, 0, 5, 5, 5, 5, 5, 5},
                                                                    {149, 1, 0, 1, 2, 2},
                                                                    {155, 1, 5, 11, 7, 7, 7},
                                                                    {193, 1, 3, 13, 6, 4, 6},
                                                                    {226, 1, 4, 12, 7, 6, 6}}};
        if (module == 0 && parameter == 5) {
            return {0, 7};
        }
        if ((module == 11 && parameter < 3) || (module == 12 && parameter < 8)) {
            return {8 * ((module == 11 ? 61 : nameAt) + parameter), 8};
        }
        if (module < 1 || module > 10 || parameter > 7 || packed[module - 1][parameter + 1] == 0) {
            return {};
        }
        if (onChannelB && module >= 4 && module <= 6) {
            return {8 * (4 + 8 * module + parameter), 8};
        }
        const auto& row = packed[module - 1];
        Bits bits{0, row[parameter + 1]};
        for (int before = 0; before <= parameter; ++before) {
            bits.first += row[before];
        }
        return bits;
    }

    static int get(const Bytes& patch, Bits bits) {
        int value = 0;
        for (int bit = bits.first + bits.width - 1; bit >= bits.first; --bit) {
            value = 2 * value + (patch[bit / 8] >> bit % 8 & 1);
        }
        return value;
    }

    static void set(Bytes& patch, Bits bits, int value) {
        for (int bit = bits.first; bit < bits.first + bits.width; ++bit, value /= 2) {
            patch[bit / 8] = lowByte((patch[bit / 8] & ~(1 << bit % 8)) | value % 2 << bit % 8);
        }
    }

    Bytes initialContent(Slot slot) const override {
        Bytes patch(128);
        set(patch, bitsOf(0, 5, false), 39);
        for (const bool onChannelB : {false, true}) {
            int parameter = 0;
            for (const int value : {1, (slot.index + (onChannelB ? 7 : 0)) % 30, slot.index, 15, 79}) {
                set(patch, bitsOf(5, parameter++, onChannelB), value);
            }
            for (int band = 2; band < 8; ++band) {
                set(patch, bitsOf(6, band, onChannelB), 12);
            }
        }
        set(patch, bitsOf(9, 2, false), 299 + slot.index);
        patch[61] = 80;
        overwrite(patch, nameAt, padded(madeUpName(slot.index), 8));
        // A real unit's dumps have this in their padding, and the editor's have zeros.
        for (const int padding : {39, 40, 41, 42, 43, 50, 51, 64, 79}) {
            patch[padding] = 0xFF;
        }
        return patch;
    }

    std::size_t loadMessage(const Bytes& message) override {
        const Bytes body = bodyOf(message);
        if (const auto patch = patchInSlotDump(body)) {
            put(Slot{Area::User, body[1]}, *patch);
            return 1;
        }
        if (body.size() == 148 && body[0] == 0x28) {
            put(std::nullopt, fromGroups(slice(body, 1), true));
            return 1;
        }
        return 0;
    }

    void handle(const Bytes& message) override {
        const Bytes body = bodyOf(message);
        if (isIdentityRequest(message)) {
            reply({0xF0, 0x7E, 0, 6, 2, 0x52, 0x42, 0, 0, 0, '1', '.', '0', '8', 0xF7}, 3ms);
        } else if (message[0] / 16 == 0xB && message[1] == 0) {
            inPresetBank_ = message[2] == 1;
        } else if (message[0] / 16 == 0xC && message[1] < slotCount) {
            recall({Area::User, message[1]});
            setSelected(Slot{inPresetBank_ ? Area::Factory : Area::User, message[1]});
        } else if (!body.empty()) {
            handleBody(body);
        }
    }

    void handleBody(const Bytes& body) {
        const Byte function = body[0];
        if (function == 0x11 && body.size() == 2 && body[1] < slotCount) {
            reply(dump(Slot{Area::User, body[1]}), 5ms);
        } else if (body == Bytes{0x12}) {
            startBulkWrite();
        } else if (body == Bytes{0x1F}) {
            endBulkWrite(setup.keepsPartialWrite);
        } else if (function == 0x21) {
            takeSlot(body);
        } else if (body == Bytes{0x50} || body == Bytes{0x51}) {
            remoteEdit_ = function == 0x50;
        } else if ((function == 0x28 && body.size() == 148) || (function == 0x31 && body.size() == 5)) {
            edit(body);
        } else if (function >= 1 && function <= 7) {
            violate(fmt::format("function {:02X} erases flash memory or writes firmware", function));
        } else {
            violate(fmt::format("function {:02X} is unknown or malformed", function));
        }
    }

    void edit(const Bytes& body) {
        if (!remoteEdit_) {
            return violate("an edit came while remote editing was off");
        }
        if (body[0] == 0x28) {
            return put(std::nullopt, fromGroups(slice(body, 1), true));
        }
        Bytes patch = content(std::nullopt);
        const Bits bits = bitsOf(body[1], body[2], patch[channelAt] != 0);
        if (bits.width == 0) {
            return violate(fmt::format("a host does not set module {}, parameter {}", body[1], body[2]));
        }
        set(patch, bits, body[3] + 128 * body[4]);
        put(std::nullopt, patch);
    }

    void startBulkWrite() {
        if (!wanted_ && (setup.alwaysArmed || (armedAt_ && *armedAt_ <= now()))) {
            request(0);
        }
    }

    void request(int index) {
        wanted_ = index;
        reply(frame(bytesOf({0x11, index})), 18ms);
        startTimer("bulk", replyEnd() + 10s, [this] { endBulkWrite(setup.keepsPartialWrite); });
    }

    // A patch with a wrong CRC is dropped without a word, and the unit goes on to the next.
    void takeSlot(const Bytes& body) {
        if (!wanted_) {
            return violate("a slot dump came that the unit had not asked for");
        }
        const int index = *wanted_;
        if (const auto patch = patchInSlotDump(body); patch && body[1] == index) {
            arrived_.emplace_back(Slot{Area::User, index}, *patch);
        } else if (patch) {
            violate(fmt::format("slot {} came when the unit had asked for slot {}", body[1], index));
        }
        if (setup.keepsPartialWrite) {
            commit();
        }
        if (index + 1 < slotCount) {
            return request(index + 1);
        }
        endBulkWrite(true);
        reply(frame({0x1F}), 18ms);
    }

    void commit() {
        for (auto& [slot, patch] : std::exchange(arrived_, {})) {
            store(slot, std::move(patch));
        }
    }

    void endBulkWrite(bool keeps) {
        if (keeps) {
            commit();
        }
        if (wanted_) {
            armedAt_.reset();
        }
        arrived_.clear();
        wanted_.reset();
        stopTimer("bulk");
    }

    bool remoteEdit_ = false;
    bool inPresetBank_ = false;
    std::optional<Duration> armedAt_;
    std::optional<int> wanted_;
    std::vector<std::pair<Slot, Bytes>> arrived_;
};

}  // namespace

std::unique_ptr<Simulator> makeG9(const Setup& setup) {
    return std::make_unique<G9Unit>(setup);
}

}  // namespace patchkeep::sim
