#pragma once

#include "base/notes.hpp"
#include "input/books/draft.hpp"
#include "input/books/pairing.hpp"
#include "input/books/running_balances.hpp"
#include "input/books/transit.hpp"

#include <cstddef>
#include <span>
#include <string>
#include <vector>

namespace cli {

/// Settles who is at the other end of each line of a statement: a terminal counterparty, or another of the accounts.
///
/// A line that names another account as its counterparty is a transfer to or from it. Where that account's statement
/// shows the transfer too, the two lines are paired, so that it counts once.
class Parties {
public:
    /// `has_all_rows` says that there is no other chunk. Without it, throws `InputError` for a transfer whose other
    /// line may be in another chunk.
    void settle(Draft& draft, const RunningBalances& balances, bool has_all_rows);

    void report(const Draft& draft, Notes& notes) const;

private:
    [[nodiscard]] bool is_account(NameId name) const { return has_flag(is_account_, name); }
    [[nodiscard]] bool names_account(const Draft& draft, RowIndex line) const {
        return draft.is_on_statement(line) && !draft.is_zero(line) && is_account(draft.counterparty(line));
    }

    void find_accounts(const Draft& draft);
    void find_onward_payments(const Draft& draft);
    void find_transfers(Draft& draft, const RunningBalances& balances, bool has_all_rows);
    [[nodiscard]] Pairing find_pairs(const Draft& draft) const;
    void time_inflows_by_outflows(Draft& draft) const;
    void count_other_matches(const Draft& draft, const Pairing& pairing);
    void settle_single_lines(Draft& draft, const RunningBalances& balances, std::span<const RowIndex> lines);
    void pair_named(const Draft& draft, Pairing& pairing) const;
    Pairing settle_backward_pairs(Draft& draft, const RunningBalances& balances, const Pairing& pairing);
    void set_apart(Draft& draft, RowIndex line);

    std::vector<bool> is_account_; // By name.
    std::size_t accounts_ = 0;
    Transit transit_;
    std::size_t other_matches_ = 0;
    Tally in_cycles_;
    Tally paid_on_;
    std::string first_to_pay_on_;
    Tally one_sided_;
    Tally set_apart_;
};

} // namespace cli
