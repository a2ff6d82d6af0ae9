#pragma once

#include "input/books/draft.hpp"
#include "input/books/pairing.hpp"

#include <utility>
#include <vector>

namespace cli {

/// Reorders lines of one time so that each paired outflow comes before its inflow, and each account's lines keep their
/// order. Where pairs form a cycle that allows no such order, it unpairs the one with the last outflow. Returns the
/// outflows and inflows that it has unpaired.
std::vector<std::pair<RowIndex, RowIndex>> interleave(Draft& draft, Pairing& pairing);

} // namespace cli
