#include "core/devices/gnx1/collector.h"

#include "core/devices/gnx1/codec.h"
#include "core/devices/gnx1/gnx1.h"

namespace patchkeep::gnx1 {
namespace {

// The messages of a patch, in the order in which they always come.
constexpr std::array<Byte, 9> patchOrder{PatchStart, Parameters,  ModelData, ModelData, ModelData,
                                         ModelData,  Controllers, Routing,   PatchEnd};
constexpr int firstModelPlace = 2;
constexpr int lastModelPlace = 5;
constexpr int lastPlace = 8;

// Offsets in a payload.
constexpr std::size_t bankAt = 1;
constexpr std::size_t indexAt = 2;
constexpr std::size_t patchNameAt = 3;
constexpr std::size_t sectionAt = 4;
constexpr std::size_t modelNameAt = 7;

struct Part {
    Bytes bytes;
    std::size_t offset = 0;
    Frame frame;
    // In patchOrder.
    int place = 0;

    int at(std::size_t index) const { return index < frame.payload.size() ? frame.payload[index] : 0; }
    std::string fault() const { return bytes.back() == sysexEnd ? " has a wrong checksum" : " is cut off"; }
};

std::string describePart(const Part& part, bool inPatch) {
    const bool model = part.frame.code == ModelData && !inPatch;
    const auto slot = part.frame.payload.size() > indexAt
                          ? slotAt(part.at(bankAt), part.at(indexAt), model ? Kind::Model : Kind::Patch)
                          : std::nullopt;
    const ByteView payload = part.frame.payload;
    const std::size_t nameAt = model ? modelNameAt : part.frame.code == PatchStart ? patchNameAt : payload.size();
    const ByteView name = payload.subspan(std::min(nameAt, payload.size()));
    return describeDump(model ? "model" : "patch", slot ? device().slotLabel(*slot) : "",
                        name.first(std::min(name.size(), patchNameLength + 1)));
}

bool isChatter(Byte code) {
    static const Bytes codes{WhoIsThere,        Identity,     StatusRequest,   Status,
                             ModelNamesRequest, ModelNames,   SettingsRequest, UserAmpsRequest,
                             PatchNamesRequest, PatchNames,   PatchRequest,    ModelRequest,
                             ParameterChange,   Select,       Store,           Editor,
                             KeepAlive,         Acknowledged, Refused};
    return std::ranges::find(codes, code) != codes.end();
}

class Gnx1Collector final : public Collector {
public:
    using Collector::Collector;

    void take(const Message& message) override {
        Part part{toBytes(message.bytes), message.offset, readFrame(message.bytes)};
        const Byte code = part.frame.code;
        const bool isUserModel =
            code == ModelData && part.at(bankAt) >= AmpBank && (part.frame.isSound || set_.empty());
        if (isUserModel) {
            takeUserModel(std::move(part));
        } else if (std::ranges::find(patchOrder, code) != patchOrder.end()) {
            endStream({});
            takePatchPart(std::move(part));
        } else if (!part.frame.isSound) {
            findings().damaged(fmt::format("GNX1 message {:02X}{}", code, part.fault()), part.offset);
        } else if (code == Settings) {
            finish();
            findings().dump(std::move(part.bytes), part.offset);
        } else if (code == StreamStart) {
            finish();
            streamStart_ = std::move(part.bytes);
            findings().chatter();
        } else if (code == StreamEnd) {
            endStream(part.bytes);
            findings().chatter();
        } else if (isChatter(code)) {
            findings().chatter();
        } else {
            findings().unknown(message);
        }
    }

    void giveWay() override {
        if (isWholeSet() || !isPartialSet()) {
            endSet();
        }
    }

    void finish() override {
        endSet();
        endStream({});
    }

private:
    void reportAlone(Part& part, Framing framing = Framing::Alone) {
        if (part.frame.isSound) {
            findings().dump(std::move(part.bytes), part.offset, framing);
        } else {
            findings().damaged(describePart(part, false) + part.fault(), part.offset);
        }
    }

    void takeUserModel(Part part) {
        endSet();
        if (streamStart_.empty()) {
            reportAlone(part);
        } else {
            stream_.push_back(std::move(part));
        }
    }

    // Models count as a group only if joining them again gives the markers that came with them.
    void endStream(ByteView endMarker) {
        Bytes asRead = std::exchange(streamStart_, {});
        std::vector<ByteView> dumps;
        for (const Part& part : stream_) {
            append(asRead, dumps.emplace_back(part.bytes));
        }
        append(asRead, endMarker);
        const bool grouped = !dumps.empty() && joinModels(dumps) == asRead;
        for (Part& part : stream_) {
            reportAlone(part, !grouped                  ? Framing::Alone
                              : &part == stream_.data() ? Framing::OpensGroup
                                                        : Framing::InGroup);
        }
        stream_.clear();
    }

    void takePatchPart(Part part) {
        const int last = set_.empty() ? -1 : set_.back().place;
        part.place = static_cast<int>(std::ranges::find(patchOrder, part.frame.code) - patchOrder.begin());
        if (part.frame.code == ModelData) {
            // A damaged message cannot be trusted to say which model it is.
            const int place = part.frame.isSound ? firstModelPlace + part.at(sectionAt) - greenAmpSection : last + 1;
            part.place = std::clamp(place, firstModelPlace, lastModelPlace);
        }
        const auto elsewhere = [&](const Part& other) {
            return part.frame.isSound && other.frame.isSound && part.place != lastPlace &&
                   (part.at(bankAt) != other.at(bankAt) || part.at(indexAt) != other.at(indexAt));
        };
        if (part.place <= last || std::ranges::any_of(set_, elsewhere)) {
            endSet();
        }
        set_.push_back(std::move(part));
        if (set_.back().place == lastPlace) {
            endSet();
        }
    }

    bool has(Byte code) const {
        return std::ranges::any_of(set_, [&](const Part& part) { return part.frame.code == code; });
    }

    bool isWholeSet() const {
        return set_.size() == patchOrder.size() ||
               (set_.size() == patchOrder.size() - 2 && !has(PatchStart) && !has(PatchEnd));
    }

    // Models, and codes 24 and 26, also travel alone. Any other mix is a patch with messages missing.
    bool isPartialSet() const {
        return has(PatchStart) || has(PatchEnd) || has(Routing) ||
               (has(ModelData) && (has(Parameters) || has(Controllers)));
    }

    void reportSet() {
        const Part& first = set_.front();
        const auto damaged = std::ranges::find_if(set_, [](const Part& part) { return !part.frame.isSound; });
        if (damaged != set_.end()) {
            findings().damaged(describePart(first, true) + damaged->fault(), damaged->offset);
        } else if (!isWholeSet()) {
            findings().damaged(fmt::format("{} is incomplete, with {} of its {} messages,", describePart(first, true),
                                           set_.size(), patchOrder.size()),
                               first.offset);
        } else {
            Bytes dump;
            for (const Part& part : set_) {
                append(dump, part.bytes);
            }
            findings().dump(std::move(dump), first.offset);
        }
    }

    void endSet() {
        if (isPartialSet()) {
            reportSet();
        } else {
            for (Part& part : set_) {
                reportAlone(part);
            }
        }
        set_.clear();
    }

    // Messages that may belong to one patch.
    std::vector<Part> set_;
    Bytes streamStart_;
    std::vector<Part> stream_;
};

}  // namespace

std::unique_ptr<Collector> makeCollector(Findings& findings) {
    return std::make_unique<Gnx1Collector>(findings);
}

}  // namespace patchkeep::gnx1
