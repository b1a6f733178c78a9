#include "core/devices/other/other.h"

namespace patchkeep::other {
namespace {

constexpr std::string_view dataPart = "data";

class OtherDevice final : public Device {
public:
    OtherDevice()
        : Device({.id = "other",
                  .label = "Other device",
                  .shortLabels = {"Other"},
                  .kinds = {Kind::RawData},
                  .soundParts = {std::string(dataPart)}},
                 R"({"labels": {}, "layouts": {}, "blocks": []})") {}

    std::vector<SlotArea> areas(std::string_view /*variant*/) const override { return {}; }
    std::size_t nameLength(Kind /*kind*/) const override { return 0; }
    bool claims(ByteView /*message*/) const override { return false; }
    std::unique_ptr<Collector> collector(Findings& /*findings*/) const override { return nullptr; }

    Patch decode(ByteView dump) const override {
        Patch patch{.device = this, .kind = Kind::RawData, .name = manufacturerOf(dump)};
        patch.keep(dataPart, dump);
        return patch;
    }

    Bytes encode(const Patch& patch) const override {
        if (patch.part(dataPart).empty()) {
            fail("a raw item needs its messages, as the opaque part \"data\"");
        }
        return toBytes(patch.part(dataPart));
    }

    std::vector<Fact> facts(const Patch& patch) const override {
        const ByteView data = patch.part(dataPart);
        const auto messages = splitMessages(data);
        Strings makers;
        for (const ByteView message : messages) {
            if (std::string maker = manufacturerOf(message); std::ranges::find(makers, maker) == makers.end()) {
                makers.push_back(std::move(maker));
            }
        }
        return {{"Manufacturer", joinSome(makers, 8)},
                {"Size", counted(messages.size(), "message") + ", " + counted(data.size(), "byte")}};
    }
};

}  // namespace

const Device& device() {
    static const OtherDevice instance;
    return instance;
}

}  // namespace patchkeep::other
