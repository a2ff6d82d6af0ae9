#pragma once

#include "request/request.hpp"

#include <optional>
#include <span>

namespace cli {

/// Nothing if the arguments ask for help or the version, which it then prints. It reads no file but that of
/// --case. Throws `UsageError`, or `InputError` if that file cannot be read.
[[nodiscard]] std::optional<Request> parse_arguments(std::span<const char* const> arguments);

} // namespace cli
