#include "core/base/bytes.h"

#include <algorithm>
#include <charconv>

#include "core/base/error.h"

namespace patchkeep {

void append(Bytes& target, ByteView more) {
    target.insert(target.end(), more.begin(), more.end());
}

void append(Bytes& target, std::initializer_list<int> more) {
    for (const int value : more) {
        target.push_back(lowByte(value));
    }
}

Bytes bytesOf(std::initializer_list<int> values) {
    Bytes bytes;
    append(bytes, values);
    return bytes;
}

bool startsWith(ByteView bytes, std::initializer_list<int> prefix) {
    return bytes.size() >= prefix.size() && std::equal(prefix.begin(), prefix.end(), bytes.begin());
}

Byte xorOf(ByteView bytes) {
    Byte sum = 0;
    for (const Byte byte : bytes) {
        sum ^= byte;
    }
    return sum;
}

std::string toHex(ByteView bytes, std::string_view separator) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string text;
    text.reserve(bytes.size() * (2 + separator.size()));
    for (const Byte byte : bytes) {
        if (!text.empty()) {
            text += separator;
        }
        text += digits[byte >> 4];
        text += digits[byte & 15];
    }
    return text;
}

std::optional<Bytes> fromHex(std::string_view text) {
    Bytes bytes;
    bytes.reserve(text.size() / 2);
    for (std::size_t at = 0; (at = text.find_first_not_of(" \t\r\n", at)) != std::string_view::npos; at += 2) {
        const char* pair = &text[at];
        Byte byte = 0;
        if (at + 2 > text.size() || std::from_chars(pair, pair + 2, byte, 16).ptr != pair + 2) {
            return std::nullopt;
        }
        bytes.push_back(byte);
    }
    return bytes;
}

int ByteReader::word() {
    return static_cast<int>(number(2));
}

std::uint32_t ByteReader::number(std::size_t size) {
    std::uint32_t value = 0;
    for (const Byte next : take(size)) {
        value = value << 8 | next;
    }
    return value;
}

ByteView ByteReader::take(std::size_t count) {
    if (count > rest_.size()) {
        fail("{} ends too soon", subject_);
    }
    const ByteView taken = rest_.first(count);
    rest_ = rest_.subspan(count);
    return taken;
}

ByteView ByteReader::terminated() {
    const ByteView text = take(static_cast<std::size_t>(std::ranges::find(rest_, 0) - rest_.begin()));
    take(1);
    return text;
}

void appendBigEndian(Bytes& target, std::uint64_t value, int size) {
    for (int index = size - 1; index >= 0; --index) {
        target.push_back(lowByte(value >> (8 * index)));
    }
}

}  // namespace patchkeep
