#pragma once

#include "input/network.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Cuts the vertices of the first `rows` rows into at most `count` groups of like size, with few interactions between
/// them. The same rows give the same groups, which are by vertex.
[[nodiscard]] std::vector<std::uint32_t> find_clusters(const Network& network, std::size_t rows, std::size_t count);

/// "cluster 1" for group 0, and back.
[[nodiscard]] std::string cluster_name(std::uint32_t group);
[[nodiscard]] std::optional<std::uint32_t> cluster_named(std::string_view name);

} // namespace cli
