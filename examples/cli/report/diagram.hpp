// Which arrows of a large graph to draw.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace cli {

/// A box of a diagram: a vertex's id, or `first_transaction` plus the row at which a transaction starts, or a transfer
/// between two statements.
using Node = std::uint64_t;
inline constexpr Node first_transaction = Node{1} << 32U;

struct Arrow {
    Node from;
    Node to;
    double size;
};

/// The indexes of as many arrows as fit a page. Each one that is chosen brings its likeliest way in and its likeliest
/// way on, so that it is part of a route. The largest arrows of the `featured` nodes come first, and then all by size.
[[nodiscard]] std::vector<std::size_t> arrows_to_draw(std::span<const Arrow> arrows, std::span<const Node> featured,
                                                      bool features_destinations);

} // namespace cli
