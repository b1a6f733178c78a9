#include "core/devices/g9/words.h"

#include "core/devices/g9/g9.h"
#include "core/devices/name_field.h"

namespace patchkeep::g9 {
namespace {

class G9Narrator final : public Narrator {
public:
    G9Narrator() : Narrator(device()) {}

    std::optional<Said> identity(ByteView reply) const override {
        if (reply.size() != 15 || !startsWith(reply.subspan(5), {0x52, 0x42})) {
            return std::nullopt;
        }
        const std::string version = nameIn(reply.subspan(10, 4));
        return said("identity", "identity: {}, firmware {}", device().info().label, version).with("firmware", version);
    }

    std::optional<Slot> programSlot(int bank, int program) const override {
        return bank == 0 && program < slotCount ? std::optional(Slot{Area::User, program}) : std::nullopt;
    }

    void forgetPatch() override {
        Narrator::forgetPatch();
        onChannelB_.reset();
    }

    Said say(ByteView message, Sender sender) override {
        if (message.size() < functionOffset + 2) {
            fail("it has no function");
        }
        const Byte function = message[functionOffset];
        const ByteView data = message.subspan(functionOffset + 1, message.size() - functionOffset - 2);
        switch (function) {
            case SlotDump:
            case EditBufferDump:
                return sayDump(message);
            case DumpRequest:
                requireLength(data, 1);
                if (data[0] >= slotCount) {
                    fail("there is no patch {}", data[0]);
                }
                return sayOfSlot("request", "request for patch ", {Area::User, data[0]},
                                 fmt::format(" (#{})", data[0]));
            case StartBulkWrite:
                return said("session", "start a bulk write");
            case EndBulkWrite:
                return said("session", "{}", sender == Sender::Host ? "abort the bulk write" : "end of the bulk write");
            case RemoteEditOn:
            case RemoteEditOff:
                return said("session", "remote edit {}", function == RemoteEditOn ? "on" : "off");
            case ParameterChange:
                requireLength(data, 4);
                return sayChange(data[0], data[1], data[2] | data[3] << 7);
            default:
                return function >= 1 && function <= 7
                           ? said("firmware", "flash erase or firmware command {:02X}, which Patchkeep never sends",
                                  function)
                           : said("unknown", "unknown function {:02X}", function);
        }
    }

private:
    enum Module : Byte { Level = 0, Znr = 4, Eq = 6, Reverb = 10, Total, Name, Arrm, FirstPedal, Channel = 26 };
    static constexpr int channelCell = 1;
    static constexpr int tempoCell = 2;

    void learn(const Patch& patch) override {
        Narrator::learn(patch);
        onChannelB_ = patch.block("patch")->values()[channelCell] != 0;
    }

    Said sayChange(int module, int parameter, Raw value) {
        static constexpr std::array<std::string_view, 3> pedals{"pedal1", "pedal2v", "pedal2h"};
        const BlockSpec& patch = *table().find("patch");
        if (module == Level && parameter == 5) {
            return sayParameter(patch, 0, value);
        }
        if (module > Level && module <= Reverb) {
            return sayEffect(module, parameter, value);
        }
        if (module == Total && parameter < 3) {
            return sayParameter(patch, tempoCell + parameter, value);
        }
        if (module == Name) {
            return said("name", "name, character {} = \"{}\"", parameter + 1,
                        value == ' ' ? " " : nameIn(bytesOf({value})));
        }
        if (module == Arrm) {
            return sayParameter(*table().find("arrm"), parameter, value);
        }
        if (const int entry = module - FirstPedal; entry >= 0 && module < Channel && parameter < 4) {
            return sayParameter(*table().find(pedals[entry / 4]), entry % 4 * 4 + parameter, value);
        }
        if (module == Channel && parameter == 0) {
            onChannelB_ = value != 0;
            return sayParameter(patch, channelCell, value);
        }
        return said("parameter", "unknown module {}, parameter {} = {}", module, parameter, value).with("raw", value);
    }

    Said sayEffect(int module, int parameter, Raw value) {
        static constexpr std::array<std::string_view, 10> ids{"comp", "wah", "ext", "znr",   "amp",
                                                              "eq",   "cab", "mod", "delay", "reverb"};
        const bool hasChannels = module >= Znr && module <= Eq;
        const BlockSpec& block = *table().find(fmt::format("{}{}", ids[module - 1],
                                                           !hasChannels                  ? ""
                                                           : onChannelB_.value_or(false) ? "_b"
                                                                                         : "_a"));
        // The message keeps a number for the type even where the module has none.
        const bool hasType = block.layout->selector.has_value();
        if (!hasType && parameter == 1) {
            return said("parameter", "{} type = {}, though it has no types", block.label, value).with("raw", value);
        }
        Said result = sayParameter(block, hasType || parameter == 0 ? parameter : parameter - 1, value);
        if (hasChannels && !onChannelB_) {
            // "Amp A" becomes "Amp".
            result.text = result.text.erase(block.label.size() - 2, 2) + ", on the active channel";
            result.fields.erase("key");
            result.fields.erase("block");
        }
        return result;
    }

    std::optional<bool> onChannelB_;
};

}  // namespace

std::unique_ptr<Narrator> makeNarrator() {
    return std::make_unique<G9Narrator>();
}

}  // namespace patchkeep::g9
