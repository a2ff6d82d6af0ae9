#pragma once

#include "base/wide.hpp"
#include "input/books/day_order.hpp"
#include "input/books/draft.hpp"
#include "input/books/repeated_lines.hpp"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace cli {

/// Reads a balance or a change as signed, in two's complement.
[[nodiscard]] inline bool is_below_zero(const Wide& value) { return value > Wide() - value; }

/// The row of a statement's line that has its running balance.
[[nodiscard]] std::optional<RowIndex> balance_row(const Draft& draft, RowIndex line);

/// What came of following a running balance from one opening.
struct AccountWalk {
    /// A line that contradicts those before it.
    struct Misfit {
        RowIndex line;
        Wide stated;
        Wide expected;
    };

    Wide opening;
    Wide closing;
    bool is_overdrawn = false;
    std::vector<RowIndex> order; ///< Of the lines of all days that fit.
    std::optional<Misfit> misfit;
};

/// One account's lines in one asset, in order of time.
class AccountLines {
public:
    enum class Signs : std::uint8_t { as_read, turned };

    AccountLines(const Draft& draft, std::span<const RowIndex> lines, const std::vector<Repeat>& repeats, Signs signs)
        : draft_(&draft), lines_(lines), repeats_(&repeats), signs_(signs) {}

    /// Follows the running balance from `opening`. Without one, some line must state a balance: it then tries the
    /// openings that the first days suggest, and returns the walk that got furthest.
    [[nodiscard]] AccountWalk walk(const std::optional<Wide>& opening) const;

    /// Whether they are all of one day, whose balances do not show if it runs oldest or newest first.
    [[nodiscard]] bool may_run_either_way() const;

private:
    [[nodiscard]] AccountWalk walk_from(const Wide& opening) const;
    [[nodiscard]] std::vector<Wide> likely_openings() const;
    void read_day(std::size_t first, std::vector<DayLine>& day) const;
    [[nodiscard]] DayLine read_line(RowIndex line) const;

    const Draft* draft_;
    std::span<const RowIndex> lines_;
    const std::vector<Repeat>* repeats_;
    Signs signs_;
};

} // namespace cli
