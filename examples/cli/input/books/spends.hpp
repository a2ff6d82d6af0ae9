#pragma once

#include "input/books/draft.hpp"

namespace cli {

/// Of Bitcoin's transactions at one time, puts each after those whose outputs it spends, and else keeps their order.
void order_by_spends(Draft& draft);

} // namespace cli
