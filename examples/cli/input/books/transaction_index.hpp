#pragma once

#include "input/books/draft.hpp"
#include "input/table/rows.hpp"

#include <cstdint>
#include <span>
#include <vector>

namespace cli {

/// The lines of each transaction, wherever they stand.
class TransactionIndex {
public:
    /// Each of `lines` has a transaction's number. They keep their order within it.
    TransactionIndex(const Rows& rows, std::span<const RowIndex> lines);

    /// Transactions are numbered from 1 to this.
    [[nodiscard]] std::uint32_t last() const { return static_cast<std::uint32_t>(ends_.size() - 1); }

    [[nodiscard]] std::span<const RowIndex> lines_of(std::uint32_t transaction) const {
        return std::span(lines_).subspan(ends_[transaction - 1], ends_[transaction] - ends_[transaction - 1]);
    }

private:
    std::vector<RowIndex> lines_;
    std::vector<RowIndex> ends_; // In `lines_`, by transaction.
};

/// Throws `InputError` if a transaction's lines are too many, differ in time, or are apart where --sorted needs them
/// together.
void check_transaction(const Draft& draft, std::span<const RowIndex> lines);

} // namespace cli
