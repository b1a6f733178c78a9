#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace patchkeep {

// An exception's message ends at its first NUL, so one that it quotes is spelled out.
std::string withoutNul(std::string message);

// A failure that the user can understand. Its message says what, where and what to do.
class Error : public std::runtime_error {
public:
    explicit Error(std::string message) : std::runtime_error(withoutNul(std::move(message))) {}
};

// The request itself is malformed, whatever the data.
class UsageError : public Error {
public:
    using Error::Error;
};

template <typename Exception = Error, typename... Arguments>
[[noreturn]] void fail(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    throw Exception(fmt::format(format, std::forward<Arguments>(arguments)...));
}

}  // namespace patchkeep
