#include "importers/sound_file.h"

#include <sndfile.h>
#include <soxr.h>

#include <cmath>

#include "core/base/files.h"
#include "core/base/unicode.h"
#include "core/devices/cabs.h"
#include "core/devices/slots.h"
#include "core/ir/sound_memory.h"

namespace patchkeep {
namespace sound {
namespace {

constexpr int lowestRate = 4000;
constexpr int highestRate = 768'000;
// What comes before the first sample within 60 dB of the peak is leading silence.
constexpr double silenceBelowPeak = 1e-3;
// A longer file is an impulse response only if most of its energy comes at its start.
constexpr double longestResponseSeconds = 10;

class SoundFile {
public:
    explicit SoundFile(ByteView bytes) : memory_{bytes} {
        // libsndfile keeps the reason why a file did not open in a global.
        static std::mutex opening;
        const std::scoped_lock lock(opening);
        handle_.reset(sf_open_virtual(&callbacks_, SFM_READ, &info_, &memory_));
        if (!handle_) {
            fail("the sound file cannot be read: {}", sf_strerror(nullptr));
        }
    }

    const SF_INFO& info() const { return info_; }

    std::string text(int kind) const {
        const char* value = sf_get_string(handle_.get(), kind);
        return value != nullptr ? validUtf8(value) : "";
    }

    // From the start, and until `visit` returns false. A long file never needs more memory than a block.
    template <typename Visit>
    void forEachFrame(Visit visit) {
        constexpr int framesInABlock = 1024;
        const auto channels = static_cast<std::size_t>(info_.channels);
        Samples block(framesInABlock * channels);
        sf_seek(handle_.get(), 0, SEEK_SET);
        for (sf_count_t got = 0; (got = sf_readf_double(handle_.get(), block.data(), framesInABlock)) > 0;) {
            for (sf_count_t frame = 0; frame < got; ++frame) {
                if (!visit(std::span<const double>(block).subspan(frame * channels, channels))) {
                    return;
                }
            }
        }
    }

private:
    SoundMemory memory_;
    SF_VIRTUAL_IO callbacks_ = SoundMemory::callbacks<SF_VIRTUAL_IO>();
    SF_INFO info_{};
    std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> handle_{nullptr, sf_close};
};

struct Channel {
    std::size_t index = 0;
    double peak = 0;
    double energy = 0;
};

// The first that is not silent. Channels are not mixed, since two microphones can cancel each other.
Channel channelToUse(SoundFile& file) {
    std::vector<Channel> channels(file.info().channels);
    file.forEachFrame([&](std::span<const double> frame) {
        for (std::size_t at = 0; at < frame.size(); ++at) {
            channels[at] = {at, std::max(channels[at].peak, std::abs(frame[at])),
                            channels[at].energy + frame[at] * frame[at]};
        }
        return true;
    });
    if (!std::ranges::all_of(channels, [](const Channel& channel) { return std::isfinite(channel.energy); })) {
        fail("the sound file has samples that are not finite numbers");
    }
    const double loudest = std::ranges::max(channels, {}, &Channel::peak).peak;
    if (loudest == 0) {
        fail("the sound file is silent");
    }
    return *std::ranges::find_if(channels,
                                 [&](const Channel& channel) { return channel.peak >= loudest * silenceBelowPeak; });
}

// Up to `count` samples, from the first that reaches `threshold`.
Samples samplesFrom(SoundFile& file, std::size_t channel, double threshold, std::size_t count) {
    Samples samples;
    file.forEachFrame([&](std::span<const double> frame) {
        if (!samples.empty() || std::abs(frame[channel]) >= threshold) {
            samples.push_back(frame[channel]);
        }
        return samples.size() < count;
    });
    return samples;
}

Samples resampled(const Samples& samples, int rate) {
    if (rate == impulseRate) {
        return samples;
    }
    Samples result(samples.size() * impulseRate / rate + 1);
    const soxr_io_spec_t types = soxr_io_spec(SOXR_FLOAT64_I, SOXR_FLOAT64_I);
    const soxr_quality_spec_t quality = soxr_quality_spec(SOXR_VHQ, 0);
    std::size_t made = 0;
    if (const soxr_error_t error = soxr_oneshot(rate, impulseRate, 1, samples.data(), samples.size(), nullptr,
                                                result.data(), result.size(), &made, &types, &quality, nullptr)) {
        fail("the sound cannot be resampled: {}", error);
    }
    result.resize(made);
    return result;
}

// Nothing for a file that Patchkeep did not write, or that has been changed in length, rate or channels since.
std::optional<Item> exactCab(SoundFile& file) {
    const std::string comment = file.text(SF_STR_COMMENT);
    if (!comment.starts_with(exactCabComment) || file.info().channels != 1 || file.info().samplerate != impulseRate ||
        (file.info().format & SF_FORMAT_SUBMASK) != SF_FORMAT_PCM_32) {
        return std::nullopt;
    }
    const Strings words = split(comment.substr(exactCabComment.size()) + " ", ' ');
    const DeviceChoice device = parseDeviceChoice(words.at(0));
    const std::size_t length = cabLength(device);
    if (file.info().frames != static_cast<sf_count_t>(length)) {
        return std::nullopt;
    }
    const auto slot = words.at(1).empty()
                          ? std::nullopt
                          : std::optional(Slots(*device.device, device.variant).parse(words[1], Kind::Ir));
    Item cab = makeCab(device, samplesFrom(file, 0, 0, length), file.text(SF_STR_TITLE), slot);
    return moveItem(std::move(cab), slot);
}

// Programs that record to a pipe leave the size at 0 or at its highest.
bool isCutOff(ByteView file) {
    constexpr std::size_t unknownSize = 0x7FFF'0000;
    constexpr std::size_t sizeEnd = 8;
    Bytes field = toBytes(file.subspan(4, 4));
    if (asText(file).starts_with("RIFF")) {
        std::ranges::reverse(field);
    }
    // Some count the first eight bytes too.
    const std::size_t size = ByteReader(field, "").number(4);
    return size < unknownSize && size > file.size() + sizeEnd;
}

void read(const Source& source, Reading& reading) {
    SoundFile file(source.bytes());
    if (auto cab = exactCab(file)) {
        reading.add(std::move(*cab));
        return;
    }
    const int rate = file.info().samplerate;
    if (rate < lowestRate || rate > highestRate) {
        fail("the sound file's rate of {} Hz is not between {} and {} Hz", rate, lowestRate, highestRate);
    }
    const Channel channel = channelToUse(file);
    const DeviceChoice device = usualCabDevice();
    const std::size_t length = cabLength(device);
    const std::size_t needed = length * rate / impulseRate;
    // The resampler looks ahead, and must not meet an end that the response does not have.
    Samples samples = samplesFrom(file, channel.index, channel.peak * silenceBelowPeak, 2 * needed);
    const double seconds = static_cast<double>(file.info().frames) / rate;
    const double kept = energyOf(std::span(samples).first(std::min(needed, samples.size()))) / channel.energy;
    if (seconds > longestResponseSeconds && kept < 0.5) {
        reading.holds = fmt::format("it is a recording of {:.0f} seconds, not an impulse response", seconds);
        return;
    }
    if (isCutOff(source.bytes())) {
        if (samples.size() < needed) {
            fail("the sound file is cut off after {}", counted(file.info().frames, "sample"));
        }
        reading.warnings.emplace_back("the sound file is cut off, but after the part that a cab uses");
    }
    samples.resize(2 * needed);
    const std::string name = pathText(toPath(reading.fileName).stem());
    Item cab = makeCab(device, fitImpulse(resampled(samples, rate), length),
                       name.empty() ? file.text(SF_STR_TITLE) : name, std::nullopt);
    if (file.info().channels > 1) {
        cab.warnings.push_back(
            fmt::format("a cab has one channel, so channel {} of {} is used", channel.index + 1, file.info().channels));
    }
    if (constexpr double nearlyAll = 0.9; kept < nearlyAll) {
        cab.warnings.push_back(
            fmt::format("a cab of {} samples holds only {:.0f}% of the sound's energy", length, 100 * kept));
    }
    reading.add(std::move(cab));
}

bool recognises(const Source& source) {
    constexpr std::size_t signatureSize = 12;
    const std::string_view bytes = asText(source.bytes());
    if (bytes.size() < signatureSize) {
        return false;
    }
    const std::string signature = fmt::format("{}{}", bytes.substr(0, 4), bytes.substr(8, 4));
    return signature == "RIFFWAVE" || signature == "RIFXWAVE" || signature == "RF64WAVE" || signature == "FORMAIFF" ||
           signature == "FORMAIFC";
}

}  // namespace
}  // namespace sound

const Importer soundFileImporter{sound::recognises, sound::read};

}  // namespace patchkeep
