#pragma once

#include "request/request.hpp"

#include <optional>
#include <span>

namespace cli {

/// Nothing if the arguments ask for help or the version, which it then prints. It reads no file. Throws `UsageError`.
[[nodiscard]] std::optional<Request> parse_arguments(std::span<const char* const> arguments);

} // namespace cli
