#pragma once

#include "base/notes.hpp"
#include "input/books/accounts.hpp"
#include "input/books/draft.hpp"
#include "input/books/final_rows.hpp"

#include <span>

namespace cli {

/// Makes conversions of the transactions in which a vertex is left paying one asset and getting one other.
class Swaps {
public:
    /// `lines` are all the transfers of one transaction. Returns false if no vertex has swapped, and then adds nothing.
    bool add(Draft& draft, std::span<const RowIndex> lines, FinalRows& out);

    void report(Notes& notes) const;

private:
    Tally unlinked_;
};

/// Records what --swaps would convert, for plain transfers that have a transaction's id.
void find_unfollowed_swaps(const Rows& rows, Accounts& accounts);

} // namespace cli
