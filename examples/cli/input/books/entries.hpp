#pragma once

#include "base/notes.hpp"
#include "input/books/draft.hpp"
#include "input/books/final_rows.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace cli {

/// Makes transactions of the legs that a file lists, and counts those that don't balance.
class Entries {
public:
    /// `lines` are all the legs of one transaction.
    void add(Draft& draft, std::span<const RowIndex> lines, FinalRows& out);

    void report(const Shape& shape, Notes& notes) const;

private:
    std::vector<Leg> legs_;
    std::size_t count_ = 0;
    Tally unbalanced_;
    Tally unlinked_;
    std::size_t with_excess_ = 0;
    std::size_t with_shortfall_ = 0;
};

/// For a line that has a row for what is paid, and then one for what is got. Throws `InputError`.
void add_conversion_line(Draft& draft, RowIndex line, FinalRows& out);

} // namespace cli
