// Where one statement has only dates, and another has hours too.
#pragma once

#include "input/books/draft.hpp"

#include <unordered_map>

namespace cli {

/// Whether the line's time is the start of a day, as it is if the file gave only a date.
[[nodiscard]] bool is_midnight(const Draft& draft, RowIndex line);

/// Gives some lines later times, and with each the lines of its account that follow it and would be earlier.
void delay(Draft& draft, const std::unordered_map<RowIndex, Instant>& times);

} // namespace cli
