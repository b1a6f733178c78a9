#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace patchkeep {

// A failure that the user can understand. Its message says what, where and what to do.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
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
