#include "core/base/unicode.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>

namespace patchkeep {
namespace {

void appendCharacter(std::string& text, std::int32_t character) {
    std::array<Byte, 4> buffer{};
    text += asText({buffer.data(), static_cast<std::size_t>(utf8proc_encode_char(character, buffer.data()))});
}

// Returns false, part way, if the text is not UTF-8.
template <typename Visit>
bool forEachCharacter(std::string_view text, Visit visit) {
    while (!text.empty()) {
        std::int32_t character = static_cast<Byte>(text[0]);
        const auto size = character < 0x80 ? 1 : utf8proc_iterate(asBytes(text).data(), std::ssize(text), &character);
        if (size <= 0) {
            return false;
        }
        visit(character);
        text.remove_prefix(static_cast<std::size_t>(size));
    }
    return true;
}

std::optional<std::string> fromUtf16(ByteView bytes, bool bigEndian) {
    if (bytes.size() % 2 != 0) {
        return std::nullopt;
    }
    const auto unit = [&](std::size_t at) {
        return bytes[at + (bigEndian ? 1 : 0)] | bytes[at + (bigEndian ? 0 : 1)] << 8;
    };
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += 2) {
        std::int32_t character = unit(at);
        if ((character & 0xFC00) == 0xD800 && at + 2 < bytes.size() && (unit(at + 2) & 0xFC00) == 0xDC00) {
            at += 2;
            character = 0x10000 + ((character & 0x3FF) << 10) + (unit(at) & 0x3FF);
        } else if ((character & 0xF800) == 0xD800) {
            return std::nullopt;
        }
        appendCharacter(text, character);
    }
    return text;
}

bool isBinaryByte(char byte) {
    constexpr char dosEndOfFile = 0x1A;
    constexpr char escape = 0x1B;
    return static_cast<Byte>(byte) < 0x20 && (byte < '\t' || byte > '\r') && byte != dosEndOfFile && byte != escape;
}

}  // namespace

std::optional<std::string> decodeText(ByteView bytes) {
    const bool bigEndianMark = startsWith(bytes, {0xFE, 0xFF});
    std::optional<std::string> text;
    if (bigEndianMark || startsWith(bytes, {0xFF, 0xFE})) {
        text = fromUtf16(bytes.subspan(2), bigEndianMark);
    } else if (bytes.size() >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0) &&
               (bytes[1] == 0) == (bytes[3] == 0) && (bytes[0] | bytes[1]) < 0x80) {
        text = fromUtf16(bytes, bytes[0] == 0);
    } else if (std::ranges::none_of(asText(bytes), isBinaryByte)) {
        return validUtf8(asText(bytes.subspan(startsWith(bytes, {0xEF, 0xBB, 0xBF}) ? 3 : 0)));
    }
    return text && std::ranges::none_of(*text, isBinaryByte) ? text : std::nullopt;
}

std::string validUtf8(std::string_view text) {
    if (forEachCharacter(text, [](std::int32_t) {})) {
        return std::string(text);
    }
    // Windows-1252 is Latin-1 but for these, at 80 to 9F.
    constexpr std::u16string_view windows = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
    std::string converted;
    // One stray byte must not spoil the rest of a UTF-8 text.
    for (ByteView rest = asBytes(text); !rest.empty();) {
        std::int32_t character = 0;
        const auto size = utf8proc_iterate(rest.data(), std::ssize(rest), &character);
        appendCharacter(converted, size > 0 ? character : rest[0] < 0xA0 ? windows[rest[0] - 0x80] : rest[0]);
        rest = rest.subspan(size > 0 ? size : 1);
    }
    return converted;
}

std::string printable(std::string_view text) {
    std::string shown;
    forEachCharacter(validUtf8(text), [&](std::int32_t character) {
        const bool turnsText =
            (character >= 0x2028 && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
        if (character == '\n') {
            shown += "\\n";
        } else if (character < 0x20 || (character >= 0x7F && character < 0xA0)) {
            shown += fmt::format("\\x{:02X}", character);
        } else if (turnsText) {
            shown += fmt::format("\\u{:04X}", character);
        } else {
            appendCharacter(shown, character);
        }
    });
    return shown;
}

std::size_t displayWidth(std::string_view text) {
    std::size_t width = 0;
    forEachCharacter(text,
                     [&](std::int32_t character) { width += static_cast<std::size_t>(utf8proc_charwidth(character)); });
    return width;
}

std::string_view truncateUtf8(std::string_view text, std::size_t size) {
    while (size > 0 && size < text.size() && (static_cast<Byte>(text[size]) & 0xC0) == 0x80) {
        --size;
    }
    return text.substr(0, size);
}

}  // namespace patchkeep
