#include "core/devices/axefx2/words.h"

#include "core/devices/axefx2/axefx2.h"
#include "core/devices/axefx2/wire.h"
#include "core/devices/fractal/fractal.h"
#include "core/devices/fractal/words.h"
#include "core/devices/name_field.h"

namespace patchkeep::axefx2 {
namespace {

class AxeFx2Narrator final : public Narrator {
public:
    AxeFx2Narrator() : Narrator(device()) {}

    std::optional<Slot> programSlot(int bank, int program) const override {
        const int index = bank * bankSize + program;
        return index < presetCount(ModelXl) ? std::optional(Slot{Area::User, index}) : std::nullopt;
    }

    Said say(ByteView message, Sender /*sender*/) override {
        if (message.size() <= dataOffset) {
            fail("it has no function");
        }
        const Byte function = message[functionOffset];
        const ByteView unsummed = message.subspan(dataOffset, message.size() - dataOffset - 1);
        // These three come from the unit without a checksum.
        if (function == TempoBeat) {
            return said("tempo", "tempo beat");
        }
        if (function == Tuner) {
            return fractal::sayTuner(unsummed.first(std::min<std::size_t>(3, unsummed.size())));
        }
        if (function == BlockStates) {
            return unsummed.size() <= 1
                       ? said("request", "request for the states of the blocks")
                       : said("status", "block states, in {} bytes that are not decoded", unsummed.size());
        }
        if (!hasRightChecksum(message)) {
            return said("damaged", "{} with a wrong checksum", spokenFunction(function));
        }
        if (function >= PresetStart && function <= CabEnd) {
            return function == PresetStart || function == CabStart ? sayStart(message) : sayRest(message);
        }
        return sayCommand(message[modelOffset], function, dataOf(message));
    }

private:
    static constexpr int bankSize = 128;

    // Those of which no more than the purpose is known.
    static std::string_view purposeOf(int function) {
        static const std::map<int, std::string_view> purposes{{0x12, "cab name"},   {0x15, "preset name by number"},
                                                              {0x2D, "rename cab"}, {0x41, "delete cab"},
                                                              {0x44, "cab bank"},   {0x46, "preset with cab"}};
        if (function == 0x21 || (function >= 0x74 && function <= 0x76)) {
            return "notice of a change on the unit";
        }
        return purposes.contains(function) ? purposes.at(function) : "";
    }

    static std::string_view hazardOf(int function) {
        if (function == 0x3D || (function >= 0x25 && function <= 0x27) || (function >= 0x6A && function <= 0x6F)) {
            return "update mode";
        }
        return function == 0x34 ? "flash erase" : function > CabEnd ? "firmware" : "";
    }

    static std::string spokenFunction(int function) {
        static const std::map<int, std::string_view> names{{WhoAreYou, "identity request"},
                                                           {PresetRequest, "preset request"},
                                                           {Rename, "rename"},
                                                           {CabRequest, "cab request"},
                                                           {BankRequest, "bank request"},
                                                           {StoreBuffer, "store"},
                                                           {SelectPreset, "select"},
                                                           {SelectScene, "scene"},
                                                           {SystemRequest, "system request"},
                                                           {PresetStart, "start of preset"},
                                                           {PresetChunk, "preset data"},
                                                           {PresetEnd, "end of preset"},
                                                           {CabStart, "start of cab"},
                                                           {CabChunk, "cab data"},
                                                           {CabEnd, "end of cab"}};
        const std::string_view name = names.contains(function) ? names.at(function) : purposeOf(function);
        return name.empty() ? fmt::format("function {:02X}", function)
                            : fmt::format("{} (function {:02X})", name, function);
    }

    static std::string_view spokenModel(Byte model) {
        return model == ModelXl ? "Axe-Fx II XL" : model == ModelXlPlus ? "Axe-Fx II XL+" : "Axe-Fx II";
    }

    static Slot presetIn(ByteView data) {
        requireLength(data, 2);
        return {Area::User, data[0] << 7 | data[1]};
    }

    static Slot cabSlot(Byte model, int number) {
        const int cabs = userCabCount(model);
        return number < cabs ? Slot{Area::Cab, number} : Slot{Area::Scratch, number - cabs};
    }

    static Said sayResult(Byte model, ByteView data) {
        requireLength(data, 2);
        static const std::map<int, std::string_view> meanings{
            {0x01, "refused"}, {0x05, "understood but not carried out"}, {0x0C, "too short"}, {0x13, "preset refused"}};
        if (data[0] == WhoAreYou) {
            return said("identity", "identity: {}", spokenModel(model));
        }
        return data[1] == 0 ? said("ack", "acknowledged: {}", spokenFunction(data[0]))
                            : said("error", "refused: {}; error {:02X}, {}", spokenFunction(data[0]), data[1],
                                   meanings.contains(data[1]) ? meanings.at(data[1]) : "its meaning is unknown")
                                  .with("error", data[1]);
    }

    // The host asks with the bare function, and the unit answers with the same function and data.
    Said sayQuery(Byte model, Byte function, ByteView data) const {
        static const std::map<int, std::string_view> subjects{{FirmwareRequest, "firmware version"},
                                                              {NameRequest, "preset's name"},
                                                              {CurrentNumber, "preset's number"},
                                                              {MidiChannel, "MIDI channel"},
                                                              {GridLayout, "grid"}};
        if (data.empty()) {
            return said("request", "request for the {}", subjects.at(function));
        }
        switch (function) {
            case FirmwareRequest: {
                const ByteView numbers = ByteReader(data, "the version").take(2);
                const std::string version = fmt::format("{}.{:02}", numbers[0], numbers[1]);
                return said("identity", "identity: {}, firmware {}", spokenModel(model), version)
                    .with("firmware", version);
            }
            case NameRequest:
                return said("name", "the preset's name is \"{}\"", nameIn(data)).with("name", nameIn(data));
            case CurrentNumber:
                return sayOfSlot("status", "the selected preset is ", presetIn(data));
            case MidiChannel:
                return said("status", "the MIDI channel is {}", data[0] + 1).with("channel", data[0] + 1);
            default: {
                requireLength(data, 2 * fractal::gridSize);
                std::vector<int> codes;
                for (std::size_t at = 0; at < data.size(); at += 4) {
                    codes.push_back(data[at] | data[at + 1] << 7);
                }
                return fractal::sayGrid(table(), codes);
            }
        }
    }

    Said sayCommand(Byte model, Byte function, ByteView data) const {
        switch (function) {
            case FirmwareRequest:
            case NameRequest:
            case CurrentNumber:
            case MidiChannel:
            case GridLayout:
                return sayQuery(model, function, data);
            case WhoAreYou:
                return model == AnyModel ? said("request", "identity request")
                                         : said("identity", "identity: {}", spokenModel(model));
            case PresetRequest:
                return startsWith(data, {editBufferNumber >> 7})
                           ? said("request", "request for the edit buffer")
                           : sayOfSlot("request", "request for preset ", presetIn(data), ", which also loads it");
            case CabRequest:
                requireLength(data, model == ModelII ? 1 : 2);
                return sayOfSlot("request", "request for ",
                                 cabSlot(model, model == ModelII ? data[0] : presetIn(data).index));
            case BankRequest:
                requireLength(data, 1);
                if (data[0] * bankSize < presetCount(model)) {
                    return said("request", "request for bank {}", static_cast<char>('A' + data[0]));
                }
                if (model != ModelII || data[0] * bankSize != firstSystemPage) {
                    fail("there is no bank {}", data[0]);
                }
                [[fallthrough]];
            case SystemRequest:
                return said("request", "request for the system dump");
            case Rename:
                return said("name", "set the name to \"{}\"", nameIn(data)).with("name", nameIn(data));
            case StoreBuffer:
                return sayOfSlot("store", "store the edit buffer in preset ", presetIn(data));
            case SelectPreset:
                return sayOfSlot("select", "select preset ", presetIn(data));
            case SelectScene:
                requireLength(data, 1);
                return data[0] < 8 ? said("scene", "scene {}", data[0] + 1).with("scene", data[0] + 1)
                                   : said("scene", "scene, with the unknown value {:02X}", data[0]);
            case EndSession:
                return said("session", "end the session");
            case Acknowledgement:
                return sayResult(model, data);
            default:
                if (!hazardOf(function).empty()) {
                    return said("firmware", "{} command {:02X}, which Patchkeep never sends", hazardOf(function),
                                function);
                }
                return said("unknown", "{}{}, with {} of data", purposeOf(function).empty() ? "unknown " : "",
                            spokenFunction(function), counted(data.size(), "byte"));
        }
    }

    Said sayStart(ByteView message) {
        transfer_ = readStart(message);
        filled_ = 0;
        if (!transfer_) {
            fail("it is no start of a preset or cab that is known");
        }
        const int number = transfer_->number;
        if (transfer_->isCab) {
            const Slot slot = cabSlot(transfer_->model, number);
            return slot.area == Area::Scratch && slot.index >= scratchpads
                       ? said("dump", "start of a cab with no slot of its own, which lands in the selected one")
                       : sayOfSlot("dump", "start of ", slot);
        }
        return number >> 7 == editBufferNumber >> 7 ? said("dump", "start of a preset, headed for the edit buffer")
               : isSystemPage() ? said("dump", "start of page {} of the system dump", number - firstSystemPage + 1)
                                : sayOfSlot("dump", "start of preset ", {Area::User, number});
    }

    bool isSystemPage() const {
        return !transfer_->isCab && transfer_->model == ModelII && transfer_->number >= firstSystemPage &&
               transfer_->number < editBufferNumber;
    }

    Said sayRest(ByteView message) {
        const Byte function = message[functionOffset];
        const bool isCab = function > CabStart;
        if (!transfer_ || transfer_->isCab != isCab) {
            return said("part", "{}, whose start was not seen", spokenFunction(function));
        }
        const std::string_view noun = isCab ? "cab" : isSystemPage() ? "page" : "preset";
        const std::size_t size = wordsInAChunk(isCab);
        const std::size_t count = transfer_->words.size() / size;
        const bool isChunk = function == PresetChunk || function == CabChunk;
        if (isChunk && !readChunk(message, isCab, std::span(transfer_->words).subspan(filled_++ * size))) {
            --filled_;
            fail("it is no part of this {}", noun);
        }
        const std::string name = isSystemPage() || (isChunk && filled_ > 1) ? "" : nameIn(nameFieldOf(*transfer_));
        const std::string subject = name.empty() ? std::string(noun) : fmt::format("{} \"{}\"", noun, name);
        if (isChunk) {
            return said("part", "{}, part {} of {}", subject, filled_, count);
        }
        Said result = filled_ < count ? said("damaged", "end of {}, after only {} of {} parts", subject, filled_, count)
                      : !isRightEnd(message, *transfer_)
                          ? said("damaged", "end of {}, whose closing sum is wrong", subject)
                          : said("part", "end of {}", subject).with("name", name);
        transfer_.reset();
        return result;
    }

    std::optional<Transfer> transfer_;
    // In chunks.
    std::size_t filled_ = 0;
};

}  // namespace

std::unique_ptr<Narrator> makeNarrator() {
    return std::make_unique<AxeFx2Narrator>();
}

}  // namespace patchkeep::axefx2
