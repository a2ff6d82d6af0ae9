#pragma once

#include "input/network.hpp"
#include "input/side_tables.hpp"

#include <cstddef>

namespace cli {

/// Cuts the vertices of the first `rows` rows into at most `count` groups of like size, with few interactions between
/// them. The same rows give the same groups, which are by vertex.
[[nodiscard]] Groups find_clusters(const Network& network, std::size_t rows, std::size_t count);

} // namespace cli
