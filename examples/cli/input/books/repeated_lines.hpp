#pragma once

#include "base/notes.hpp"
#include "input/books/draft.hpp"

#include <cstdint>
#include <vector>

namespace cli {

/// Whether a line equals an earlier one in every column.
enum class Repeat : std::uint8_t {
    none,
    in_file,      ///< Its own file has it more often than any earlier one does. A running balance may prove it real.
    across_files, ///< An earlier file has it too.
};

/// Finds the lines that repeat, and with --distinct drops them. One file's equal legs of a transaction are no repeats.
class RepeatedLines {
public:
    /// By row.
    [[nodiscard]] static std::vector<Repeat> find(const Draft& draft);

    /// Counts them, and drops them if it is asked to.
    void settle(Draft& draft, const std::vector<Repeat>& repeats);

    void report(bool is_distinct, Notes& notes) const;

private:
    Tally repeats_;
};

} // namespace cli
