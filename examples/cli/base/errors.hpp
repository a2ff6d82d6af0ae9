#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace cli {

/// The input cannot be read or answered. Exit status 1.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// An input error that concerns one row alone, so that --skip-bad can go on.
struct BadRow : InputError {
    BadRow(const std::string& message, std::string kind) : InputError(message), reason(std::move(kind)) {}

    std::string reason; ///< The same for all rows with this fault.
};

/// The command makes no sense, whatever the input. Exit status 2.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// What a parser finds wrong with a value, as in "is negative", and after a semicolon what to do. Its caller knows
/// where the value stands.
struct BadValue : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Worded like a `BadValue`, for a value that casts doubt on other rows too. No option skips it.
struct Contradiction : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// What is read would take more than --max-memory.
struct OutOfRoom : std::exception {};

/// Whoever reads the answer has stopped. Exit status 0, with no message.
struct ClosedPipe : std::exception {};

} // namespace cli
