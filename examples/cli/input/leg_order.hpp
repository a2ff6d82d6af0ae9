// The order of Bitcoin's legs and blocks.
#pragma once

#include "input/table/rows.hpp"

#include <cstddef>

namespace cli {

/// Reorders the legs of each transaction among its own rows, from row `first` on, so that they follow the tie-break
/// that has their indexes. Throws `OutOfRoom` if that takes more than `spare_bytes`.
void order_legs(Rows& rows, std::size_t first, std::size_t tie_break, std::size_t spare_bytes);

/// Whether two neighbouring rows from `first` on are in one order by time, and in the other by their first tie-break.
[[nodiscard]] bool has_blocks_out_of_time(const Rows& rows, std::size_t first);

} // namespace cli
