#pragma once

#include "base/notes.hpp"
#include "base/wide.hpp"
#include "input/books/draft.hpp"
#include "input/books/repeated_lines.hpp"

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

namespace cli {

/// Checks the lines of statements against their running balances, from chunk to chunk.
class RunningBalances {
public:
    /// Puts each day's lines in order, gives the draft's accounts their openings and debtors, and clears the repeats
    /// that prove real. Throws `InputError` for a line that contradicts the balance.
    void check(Draft& draft, std::vector<Repeat>& repeats);

    /// Whether the account's running balance has all that it paid and got up to this time.
    [[nodiscard]] bool covers(NameId account, NameId asset, Instant time) const;

    void report(Notes& notes) const;

private:
    struct Holding {
        std::optional<Wide> balance; ///< It wraps below zero. None if no line has stated any.
        int scale = 0;
        Instant last_time{};
    };

    void check_holding(Draft& draft, std::vector<RowIndex>& lines, std::vector<Repeat>& repeats);

    std::unordered_map<std::uint64_t, Holding> holdings_;
    Tally either_way_;
    Tally late_openings_;
};

} // namespace cli
