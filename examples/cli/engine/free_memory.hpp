#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>

namespace cli {

/// The bytes that this process can still take before the machine swaps or its cgroup stops it, where Linux tells.
[[nodiscard]] std::optional<std::size_t> free_memory(const std::filesystem::path& root = "/");

} // namespace cli
