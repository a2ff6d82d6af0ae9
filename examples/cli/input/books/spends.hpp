#pragma once

#include "input/books/draft.hpp"

namespace cli {

/// Puts each Bitcoin transaction after those of the same time whose outputs it spends, and otherwise keeps their order.
void order_by_spends(Draft& draft);

} // namespace cli
