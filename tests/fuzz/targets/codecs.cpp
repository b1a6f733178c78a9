// A codec's input is a dump's payload. It is framed here, with right lengths and checksums, so that it gets deep.

#include <zlib.h>

#include "core/devices/axefx/wire.h"
#include "core/devices/axefx2/huffman.h"
#include "core/devices/axefx2/wire.h"
#include "core/devices/conversation.h"
#include "core/devices/g9/g9.h"
#include "core/devices/gnx1/frame.h"
#include "core/devices/packing.h"
#include "exporters/syx.h"
#include "tests/fuzz/targets/checks.h"
#include "tests/fuzz/targets/targets.h"

namespace patchkeep::fuzz {
namespace {

// Cut to that size, or filled up with zeros.
Bytes sized(ByteView input, std::size_t size) {
    Bytes bytes = toBytes(input.first(std::min(input.size(), size)));
    bytes.resize(size);
    return bytes;
}

Bytes septets(ByteView input) {
    Bytes bytes = toBytes(input);
    std::ranges::for_each(bytes, [](Byte& byte) { byte &= 0x7F; });
    return bytes;
}

// The eight bytes after F0, then the payload.
Bytes frameAxeFx(ByteView input) {
    using namespace axefx;
    Bytes header{sysexStart};
    append(header, septets(sized(input, payloadOffset - 1)));
    const std::size_t size = header[functionOffset] != CabDump          ? presetSize
                             : input.size() > 4 * olderCabSamples + 100 ? 4 * cabSamples
                                                                        : 4 * olderCabSamples;
    Bytes nibbles;
    appendNibbles(nibbles, ByteView(sized(input, payloadOffset - 1 + size)).last(size));
    return dumpOfNibbles(header, nibbles);
}

Bytes unframeAxeFx(ByteView dump) {
    Bytes input = toBytes(dump.subspan(1, axefx::payloadOffset - 1));
    append(input, axefx::fromNibbles(axefx::nibblesOf(dump)));
    return input;
}

// The model, flags and the slot, then the words.
enum TransferFlag { IsCab = 1, IsLong = 2, LacksEnd = 4 };

Bytes frameAxeFx2(ByteView input) {
    using namespace axefx2;
    const Bytes head = septets(sized(input, 4));
    Transfer transfer{.model = head[0],
                      .isCab = (head[1] & IsCab) != 0,
                      .number = head[2] << 7 | head[3],
                      .words = Words(cabWords * ((head[1] & IsLong) != 0 ? 2 : 1)),
                      .hasEnd = (head[1] & LacksEnd) == 0};
    if (transfer.isCab && transfer.model == ModelII) {
        transfer.number &= 0x7F;
    }
    const std::size_t wordSize = transfer.isCab ? 4 : 2;
    const Bytes whole = sized(input, head.size() + wordSize * transfer.words.size());
    ByteReader reader(ByteView(whole).subspan(head.size()), "the input");
    std::ranges::generate(transfer.words, [&] { return reader.number(wordSize); });
    Bytes dump;
    appendTransfer(dump, transfer);
    return dump;
}

Bytes unframeAxeFx2(ByteView dump) {
    const axefx2::Transfer transfer = axefx2::readTransfers(dump).front();
    const int flags = (transfer.isCab ? IsCab : 0) | (transfer.words.size() > axefx2::cabWords ? IsLong : 0);
    Bytes input = bytesOf({transfer.model, flags, transfer.number >> 7, transfer.number & 0x7F});
    for (const std::uint32_t word : transfer.words) {
        appendBigEndian(input, word, transfer.isCab ? 4 : 2);
    }
    while (input.back() == 0) {
        input.pop_back();
    }
    return input;
}

// The slot, or above 127 the edit buffer, then the record.
constexpr std::size_t g9RecordSize = 128;

Bytes frameG9(ByteView input) {
    const Bytes whole = sized(input, 1 + g9RecordSize);
    const ByteView record = ByteView(whole).last(g9RecordSize);
    if (whole[0] > 0x7F) {
        return g9::message(g9::EditBufferDump, packSevenBit(record, LeadBit::Highest));
    }
    Bytes data{whole[0]};
    for (const Byte byte : record) {
        append(data, {byte >> 4, byte & 15});
    }
    appendSeptets(data, ~static_cast<std::uint32_t>(crc32_z(0, record.data(), record.size())), 5);
    return g9::message(g9::SlotDump, data);
}

Bytes unframeG9(ByteView dump) {
    const ByteView data = dump.subspan(g9::functionOffset + 1);
    const bool hasSlot = dump[g9::functionOffset] == g9::SlotDump;
    Bytes input{hasSlot ? data[0] : Byte{0xFF}};
    for (std::size_t index = 0; hasSlot && index < g9RecordSize; ++index) {
        append(input, {data[1 + 2 * index] << 4 | data[2 + 2 * index]});
    }
    append(input, hasSlot ? Bytes{} : sized(unpackSevenBit(data, LeadBit::Highest), g9RecordSize));
    return input;
}

// Each message is its code and its unpacked payload. A mark parts them, so that one can grow without moving the rest.
constexpr std::string_view gnx1Mark = "\xFA\xFB\xFC";

Bytes frameGnx1(ByteView input) {
    Bytes stream;
    for (std::string_view rest = asText(input); !rest.empty();) {
        const ByteView part = asBytes(rest.substr(0, rest.find(gnx1Mark)));
        if (!part.empty()) {
            append(stream, gnx1::writeFrame(part[0] >> 7, part[0] & 0x7F, part.subspan(1)));
        }
        rest.remove_prefix(std::min(rest.size(), part.size() + gnx1Mark.size()));
    }
    return stream;
}

Bytes unframeGnx1(ByteView dump) {
    Bytes input;
    for (const ByteView message : splitMessages(dump)) {
        const gnx1::Frame frame = gnx1::readFrame(message);
        input.push_back(frame.code);
        append(input, frame.payload);
        append(input, asBytes(gnx1Mark));
    }
    return input;
}

// It has no checksum.
Bytes frameVtx(ByteView input) {
    Bytes message{sysexStart};
    append(message, septets(input));
    message.push_back(sysexEnd);
    return message;
}

Bytes unframeVtx(ByteView dump) {
    return toBytes(dump.subspan(1, dump.size() - 2));
}

// What is said of a stream that comes in pieces of that size.
Strings wordsOf(ByteView stream, std::size_t pieceSize, Sender sender) {
    Strings words;
    Conversation conversation([&](const Utterance& utterance) { words.push_back(utterance.said.text); });
    for (std::size_t at = 0; at < stream.size(); at += pieceSize) {
        conversation.feed({stream.subspan(at, std::min(pieceSize, stream.size() - at)), sender});
    }
    conversation.finish();
    return words;
}

Target codecTarget(const std::string& device, std::size_t longestInput, Bytes (*frame)(ByteView),
                   Bytes (*unframe)(ByteView)) {
    const auto inputsOf = [=](const std::vector<Item>& items) {
        std::vector<Bytes> inputs;
        for (const Item& item : items) {
            if (item.patch.device->id() == device && item.dump.size() < 30'000) {
                inputs.push_back(unframe(item.dump));
            }
        }
        return inputs;
    };
    const auto run = [=](ByteView input) {
        const Bytes stream = frame(input);
        const test::Contents contents = test::readSysex(stream);
        // A GNX1 may send another message in the middle of a patch, which then comes out after it.
        if (contents.problems.empty() && contents.holds.empty() && device != "gnx1") {
            require(writeSyx(contents.items) == stream, "sound messages are all kept");
        }
        if (input.size() % 4 == 0) {
            wordsOf(stream, stream.size(), Sender::Unit);
        }
        return checkContents(contents) && contents.items.front().patch.device->id() == device;
    };
    return {device, longestInput, run, [=] { return inputsOf(sampleItems()); },
            [=](ByteView file) { return inputsOf(test::readSysex(file).items); }};
}

// The messages of two devices end in an XOR, which a fuzzer would seldom hit.
Bytes withRightChecksums(ByteView input) {
    Bytes stream = toBytes(input);
    for (auto start = stream.begin(); (start = std::find(start, stream.end(), sysexStart)) != stream.end();) {
        const auto end = std::find_if(start + 1, stream.end(), [](Byte byte) { return byte > 0x7F; });
        const ByteView message(start, end);
        if (end != stream.end() && message.size() > gnx1::codeOffset &&
            (axefx2::isAxeFx2Message(message) || gnx1::isFrame(message))) {
            end[-1] = xorOf(message.first(message.size() - 1)) & 0x7F;
            end[-1] ^= gnx1::isFrame(message) ? sysexStart & 0x7F : 0;
        }
        start = end;
    }
    return stream;
}

bool runStream(ByteView input) {
    const Bytes stream = input.size() % 8 == 0 ? toBytes(input) : withRightChecksums(input);
    const auto sender = static_cast<Sender>(input.size() % 3);
    require(wordsOf(stream, 1 + input.size() % 7, sender) == wordsOf(stream, stream.size(), sender),
            "the size of the pieces does not count");
    return checkContents(test::readSysex(stream));
}

std::vector<Bytes> streamSeeds() {
    std::vector<Bytes> seeds;
    std::ranges::transform(sampleItems(), std::back_inserter(seeds), &Item::dump);
    return seeds;
}

// Runs of a few messages, from the start, the middle and the end.
std::vector<Bytes> streamsIn(ByteView file) {
    constexpr std::size_t longest = 600;
    std::vector<Bytes> seeds;
    for (const std::size_t at : {std::size_t{0}, file.size() / 2, file.size() - std::min(file.size(), longest)}) {
        if (!file.empty() && file[0] == sysexStart) {
            seeds.push_back(toBytes(file.subspan(at, std::min(longest, file.size() - at))));
        }
    }
    return seeds;
}

bool runHuffman(ByteView input) {
    constexpr std::size_t mostSurplus = 7;
    const Bytes back = axefx2::decompress(axefx2::compress(input));
    require(asText(back).starts_with(asText(input)) && back.size() <= input.size() + mostSurplus,
            "compressed data comes back");
    return attempt([&] { axefx2::decompress(input); });
}

}  // namespace

std::vector<Target> codecTargets() {
    return {
        {"sysex", 4096, runStream, streamSeeds, streamsIn},
        codecTarget("axefx", 4200, frameAxeFx, unframeAxeFx),
        codecTarget("axefx2", 8200, frameAxeFx2, unframeAxeFx2),
        codecTarget("g9", 129, frameG9, unframeG9),
        codecTarget("gnx1", 6000, frameGnx1, unframeGnx1),
        codecTarget("vtx", 100, frameVtx, unframeVtx),
        {"huffman", 4096, runHuffman, [] { return std::vector<Bytes>{axefx2::compress(sampleItems().front().dump)}; }}};
}

}  // namespace patchkeep::fuzz
