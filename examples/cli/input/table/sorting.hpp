#pragma once

#include "input/table/rows.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace cli {

/// Whether the times in a range fall and never rise.
[[nodiscard]] bool runs_newest_first(const Times& times, RowRange range);

/// Sorts by asset, time and tie-breaks, which it then drops. Equals keep their order, once the ranges in `turned` are
/// reversed, and a fee stays behind its row. Returns each asset's stretch, or without assets the only one.
/// Throws `OutOfRoom` if that takes more than `spare_bytes`.
std::vector<Stretch> sort(Rows& rows, std::span<const RowRange> turned, std::size_t spare_bytes = ~std::size_t{0});

} // namespace cli
