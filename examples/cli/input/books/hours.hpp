// Where one statement has only dates, and another has hours too.
#pragma once

#include "input/books/draft.hpp"

#include <unordered_map>

namespace cli {

/// Whether the line's time is the start of a day, as it is if the file gave only a date.
[[nodiscard]] bool is_midnight(const Draft& draft, RowIndex line);

/// Moves some lines to later times. The lines of the same account that follow are delayed too, so that they keep their
/// order.
void delay(Draft& draft, const std::unordered_map<RowIndex, Instant>& times);

} // namespace cli
