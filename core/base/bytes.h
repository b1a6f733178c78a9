#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace patchkeep {

using Byte = std::uint8_t;
using Bytes = std::vector<Byte>;
using ByteView = std::span<const Byte>;

constexpr Byte lowByte(std::integral auto value) {
    return static_cast<Byte>(value & 0xFF);
}

inline ByteView asBytes(std::string_view text) {
    return {reinterpret_cast<const Byte*>(text.data()), text.size()};
}

inline std::string_view asText(ByteView bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline Bytes toBytes(ByteView bytes) {
    return {bytes.begin(), bytes.end()};
}

inline bool sameBytes(ByteView left, ByteView right) {
    return asText(left) == asText(right);
}

void append(Bytes& target, ByteView more);
void append(Bytes& target, std::initializer_list<int> more);
Bytes bytesOf(std::initializer_list<int> values);
bool startsWith(ByteView bytes, std::initializer_list<int> prefix);
Byte xorOf(ByteView bytes);

std::string toHex(ByteView bytes, std::string_view separator = "");
// Pairs of hex digits in any case; white space between pairs is skipped.
std::optional<Bytes> fromHex(std::string_view text);

// Reads big-endian values in order, and throws an Error that names `subject` where the bytes end too soon.
class ByteReader {
public:
    ByteReader(ByteView bytes, std::string_view subject) : rest_(bytes), subject_(subject) {}

    int byte() { return take(1)[0]; }
    int word();
    std::uint32_t number(std::size_t size);
    ByteView take(std::size_t count);
    // The bytes before the next zero, which is consumed too.
    ByteView terminated();
    ByteView rest() const { return rest_; }
    bool atEnd() const { return rest_.empty(); }

private:
    ByteView rest_;
    std::string_view subject_;
};

void appendBigEndian(Bytes& target, std::uint64_t value, int size);

}  // namespace patchkeep
