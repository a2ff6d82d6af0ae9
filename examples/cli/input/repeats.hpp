#pragma once

#include "base/wide.hpp"

#include <cstddef>
#include <tuple>

namespace cli {

/// Rows that equal an earlier one in every column.
struct Repeats {
    std::size_t rows = 0;
    Wide quantity; ///< In the network's unit, with their fees.

    static auto members(auto& self) { return std::tie(self.rows, self.quantity); }
};

} // namespace cli
