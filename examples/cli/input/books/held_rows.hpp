// With --sorted, a chunk may end in the middle of a transaction, or of a day that a running balance puts in order.
#pragma once

#include "input/table/rows.hpp"

#include <cstddef>

namespace cli {

/// The first row that must wait for the next chunk: the first row at the latest time or, without times, the first row
/// of the last transaction.
[[nodiscard]] std::size_t first_incomplete_row(const Rows& rows, bool has_times);

/// The last rows of a chunk, as they were read, while they wait for the next.
class HeldRows {
public:
    /// Copies the rows from `first` on.
    void take(const Rows& rows, std::size_t first);

    /// Moves them to a table that has no rows.
    void give_back(Rows& rows);

    [[nodiscard]] std::size_t bytes() const { return rows_.size() == 0 ? 0 : rows_.bytes(); }

private:
    Rows rows_;
};

} // namespace cli
