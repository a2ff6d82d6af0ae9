#pragma once

#include <stdexcept>

namespace cli {

/// The input cannot be read or answered. Exit status 1.
struct InputError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The command makes no sense, whatever the input. Exit status 2.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// What a parser finds wrong with a value, as in "is negative". Its caller knows where the value stands.
struct BadValue : std::runtime_error {
    using std::runtime_error::runtime_error;
};

} // namespace cli
