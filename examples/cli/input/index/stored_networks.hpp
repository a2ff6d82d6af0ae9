#pragma once

#include "base/wide.hpp"
#include "input/repeats.hpp"
#include "input/table/rows.hpp"

#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

namespace cli {

/// What an index file has of plain transfers beyond the rows as they were read: each asset's `Network`, so that a
/// question need not sort the rows and number the vertices again.
struct StoredNetworks {
    struct OfAsset {
        Stretch rows;
        RowRange vertices{}; ///< In `name_of_vertex` and `first_rows`.
        Wide total;
        Repeats repeats;
        RowRange positions{}; ///< Where the file has `Network::stored_positions`, if anywhere.

        static auto members(auto& self) {
            return std::tie(self.rows, self.vertices, self.total, self.repeats, self.positions);
        }
    };

    // The rows in their order. A column is empty if it would equal that of the rows as they were read.
    Column<Ends> ends;
    Times times;
    Amounts amounts;

    Column<NameId> name_of_vertex;
    Column<RowIndex> first_rows;
    Column<std::uint32_t> vertex_of_name; ///< Plus one, or 0. Empty if there are assets.
    std::size_t unfollowed_swaps = 0;
    std::vector<std::uint64_t> swapped_holdings;

    std::vector<OfAsset> assets; ///< Not in `parts`, since it is written after the positions.

    static auto parts(auto& self) {
        return std::tie(self.ends, self.times, self.amounts, self.name_of_vertex, self.first_rows, self.vertex_of_name,
                        self.unfollowed_swaps, self.swapped_holdings);
    }
};

} // namespace cli
