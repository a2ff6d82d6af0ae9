// What tracking a whole network takes, in memory.
#pragma once

#include "analysis/results.hpp"
#include "base/notes.hpp"
#include "engine/engine.hpp"
#include "input/network.hpp"

#include <cstddef>
#include <vector>

namespace cli {

/// One for each policy. It runs each within `max_bytes`, but where one may be huge or slow, it follows a sample of the
/// origins or the first rows, and scales that up. `totals` has processed the network.
[[nodiscard]] std::vector<Cost> find_costs(const Network& network, const AccountQueries& totals, std::size_t max_bytes,
                                           std::size_t threads, Notes& notes);

} // namespace cli
