#pragma once

#include "input/table/rows.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

namespace cli {

/// Whether the times in a range fall and never rise.
[[nodiscard]] bool runs_newest_first(const Times& times, RowRange range);

/// Sorts by asset, time and tie-breaks, which it then drops. Equals keep their order, once the ranges in `turned` are
/// reversed, and a fee stays behind its row. Returns each asset's stretch, or without assets the only one.
/// Throws `OutOfRoom` if that takes more than `spare_bytes`.
std::vector<Stretch> sort(Rows& rows, std::span<const RowRange> turned, std::size_t spare_bytes = ~std::size_t{0},
                          std::size_t threads = 1);

// The steps of `sort`, for some rows in any order. Each keeps the order of equals, and may throw `OutOfRoom`.

void sort_by_key(std::span<RowIndex> order, std::size_t spare_bytes, const std::function<std::uint64_t(RowIndex)>& key);

/// And by the tie-breaks, which it then drops.
void sort_by_time(Rows& rows, std::span<RowIndex> order, std::size_t spare_bytes);

enum class Assets : std::uint8_t {
    apart,    ///< Each has a stretch, and `asset_of` is dropped.
    together, ///< In one stretch.
};

/// Leaves only the rows of `order`, in that order within each stretch.
std::vector<Stretch> arrange(Rows& rows, std::span<RowIndex> order, Assets assets, std::size_t spare_bytes,
                             std::size_t threads = 1);

} // namespace cli
