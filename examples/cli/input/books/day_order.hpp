// The order of an account's lines of one time, which for most banks is one day, as its running balance shows it.
//
// Balances and changes may be negative. They wrap as a `Wide` does, so sums and equality work as usual.
#pragma once

#include "base/wide.hpp"
#include "input/table/column.hpp"

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace cli {

struct DayLine {
    RowIndex line = 0;
    Wide change;
    std::optional<Wide> balance; ///< After it, if it states one.
    std::size_t file = 0;
    bool is_repeat = false;
};

/// The first line whose balance is wrong, or `day.size()`.
[[nodiscard]] std::size_t first_misfit(std::span<const DayLine> day, Wide start);

/// Puts the lines in an order that fits their balances, their own if it does. Returns false if it finds none.
[[nodiscard]] bool order_day(std::vector<DayLine>& day, const Wide& start);

/// Whether the lines fit their balances from the top and from the bottom, with two different starts.
[[nodiscard]] bool fits_either_way(std::span<const DayLine> day);

/// The few balances that the day may have started with, the likeliest first. None if it states no balance.
[[nodiscard]] std::vector<Wide> likely_starts(std::span<const DayLine> day);

} // namespace cli
