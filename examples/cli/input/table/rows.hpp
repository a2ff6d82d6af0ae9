#pragma once

#include "input/table/amounts.hpp"
#include "input/table/column.hpp"
#include "input/table/lexicon.hpp"
#include "input/table/times.hpp"

#include <cstddef>
#include <cstdint>
#include <vector>

namespace cli {

struct Ends {
    std::uint32_t source;
    std::uint32_t destination;
};

/// One asset's rows: those from `first` with a quantity, and from `zeros` to `end` those of none.
struct Stretch {
    std::size_t first = 0;
    std::size_t zeros = 0;
    std::size_t end = 0;
};

/// The rows of all files, column by column: 24 bytes each, unless they need more digits or optional columns.
struct Rows {
    Lexicon names;
    Column<Ends> ends; ///< Names, until a `Network` turns its stretch into vertices.

    Lexicon assets; // It also keeps the two above, which another thread fills, a cache line from those below.
    Times times;
    Amounts amounts;
    Column<NameId> asset_of; ///< Empty without assets.
    std::vector<Times> tie_breaks;
    Column<std::uint64_t> digests; ///< Of all fields, if repeated rows are to be counted.

    [[nodiscard]] std::size_t size() const { return times.size(); }
};

} // namespace cli
