#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "core/base/bytes.h"

namespace patchkeep {

// A text file as UTF-8 without its byte-order mark, from UTF-8, UTF-16 or Windows-1252. Nothing if it is not text.
std::optional<std::string> decodeText(ByteView bytes);

// The text itself if it is UTF-8, else its reading as Windows-1252.
std::string validUtf8(std::string_view text);

// For terminals and labels: control and direction-changing characters become visible escapes.
std::string printable(std::string_view text);

// In terminal columns.
std::size_t displayWidth(std::string_view text);
// At most `size` bytes, never ending inside a character.
std::string_view truncateUtf8(std::string_view text, std::size_t size);

}  // namespace patchkeep
