#include "core/devices/vtx/words.h"

#include "core/devices/name_field.h"
#include "core/devices/vtx/vtx.h"

namespace patchkeep::vtx {
namespace {

class VtxNarrator final : public Narrator {
public:
    VtxNarrator() : Narrator(device()) {}

    std::optional<Said> identity(ByteView reply) const override {
        if (reply.size() != 15 || !startsWith(reply.subspan(5), {0x42, 0x34, 0x01})) {
            return std::nullopt;
        }
        const std::string version = fmt::format("{}.{}", reply[12], reply[10]);
        return said("identity", "identity: {}, firmware {}", device().info().label, version).with("firmware", version);
    }

    Said say(ByteView message, Sender /*sender*/) override {
        if (message.size() < functionOffset + 2) {
            fail("it has no function");
        }
        const ByteView data = message.subspan(functionOffset + 1, message.size() - functionOffset - 2);
        switch (message[functionOffset]) {
            case EditBufferDump:
            case ProgramDump:
            case CustomDump:
                return sayDump(message);
            case EditBufferRequest:
                return said("request", "request for the edit buffer");
            case ModeRequest:
                return said("request", "request for the mode and the selected program");
            case ProgramRequest:
                return sayOfSlot("request", "request for program ", programIn(data));
            case CustomRequest:
                return sayOfSlot("request", "request for the settings ", {Area::Custom, programIn(data).index});
            case StoreRequest:
                return sayOfSlot("store", "store the edit buffer in ", programIn(data));
            case Stored:
                return sayOfSlot("ack", "stored in ", programIn(data));
            case StoreFailed:
                return sayOfSlot("error", "storing in ", programIn(data), " failed");
            case Acknowledged:
                return said("ack", "acknowledged");
            case Refused:
                return said("error", "refused (NAK): a bad value or request");
            case Malformed:
                return said("error", "refused: the message was malformed");
            case Mode:
                return isManual(data) ? said("status", "the amp is in manual mode")
                                      : sayOfSlot("status", "the selected program is ", programIn(data));
            case Select:
                forgetPatch();
                return isManual(data) ? said("select", "select manual mode")
                                      : sayOfSlot("select", "select program ", programIn(data));
            case ParameterChange:
                requireLength(data, 4);
                return sayChange(data[0], data[1], data[2] | data[3] << 7);
            default:
                return said("unknown", "unknown function {:02X}", message[functionOffset]);
        }
    }

private:
    static bool isManual(ByteView data) { return startsWith(data, {2}); }

    static Slot programIn(ByteView data) {
        requireLength(data, 2);
        if (data[0] > 1 || data[1] >= (data[0] == 0 ? 8 : 60)) {
            fail("there is no program {} in bank {}", data[1], data[0]);
        }
        return {data[0] == 0 ? Area::User : Area::Factory, data[1]};
    }

    Said sayChange(int id, int sub, Raw value) {
        // Switches and types number the effects so, and an effect's own values have the id of its number plus 4.
        static constexpr std::array<std::string_view, 5> blocks{"amp", "pedal1", "pedal2", "", "reverb"};
        const auto blockAt = [&](int number) {
            return number < std::ssize(blocks) ? table().find(blocks[number]) : nullptr;
        };
        constexpr int ampValues = 12;
        if (id == NameLetter) {
            return said("name", "name, character {} = \"{}\"", sub + 1, value == ' ' ? " " : nameIn(bytesOf({value})));
        }
        if (id == NoiseReduction && sub == 0) {
            return sayParameter(*blockAt(0), ampValues + 1, value);
        }
        if (id == EffectValues && sub < ampValues) {
            return sayParameter(*blockAt(0), sub + 1, value);
        }
        if ((id == BlockType || (id == EffectOn && sub != 0)) && blockAt(sub) != nullptr) {
            return sayParameter(*blockAt(sub), id == BlockType && sub != 0 ? 1 : 0, value);
        }
        if (id > EffectValues && blockAt(id - EffectValues) != nullptr) {
            return sayParameter(*blockAt(id - EffectValues), sub + 2, value);
        }
        return said("parameter", "unknown parameter {}, {} = {}", id, sub, value).with("raw", value);
    }
};

}  // namespace

std::unique_ptr<Narrator> makeNarrator() {
    return std::make_unique<VtxNarrator>();
}

}  // namespace patchkeep::vtx
