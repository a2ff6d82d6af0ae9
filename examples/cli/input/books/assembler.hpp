#pragma once

#include "base/notes.hpp"
#include "input/books/draft.hpp"
#include "input/books/entries.hpp"
#include "input/books/final_rows.hpp"
#include "input/books/parties.hpp"
#include "input/books/repeated_lines.hpp"
#include "input/books/running_balances.hpp"
#include "input/books/swaps.hpp"

#include <vector>

namespace cli {

/// Turns legs, statements, conversions and swaps, as they were read, into the rows that a network takes. It remembers
/// what the next chunk and the notes need.
class Assembler {
public:
    /// Replaces the draft's rows, and returns their stretches. Throws `InputError` or `OutOfRoom`.
    [[nodiscard]] std::vector<Stretch> assemble(Draft& draft, bool is_last_chunk);

    /// After the last chunk.
    void report(const Draft& draft, Notes& notes) const;

private:
    void add_lines(Draft& draft, FinalRows& out);
    void rescale_matches(const Draft& draft);

    RepeatedLines repeats_;
    RunningBalances balances_;
    Parties parties_;
    Entries entries_;
    Swaps swaps_;
    bool has_released_rows_ = false;
    int scale_of_matches_ = 0;
};

} // namespace cli
