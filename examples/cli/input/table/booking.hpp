// What a row is, where the input is more than plain transfers.
#pragma once

#include <cstdint>

namespace cli {

enum class RowKind : std::uint8_t {
    transfer, ///< From its source to its destination.

    // A leg has its account at both ends.
    input,  ///< A transaction draws on the account.
    output, ///< A transaction pays into it.
    paid,   ///< An input of a conversion.
    got,    ///< An output of a conversion.

    // The lines of a statement, until they are assembled.
    outflow, ///< From the account to a counterparty.
    inflow,  ///< From a counterparty to the account.
    balance, ///< The account's running balance after the rows above that are of the same line.
    debt,    ///< The same, below zero.

    // Rows that a network adds for the accounts whose balances it follows.
    opening,   ///< An output with no input.
    repayment, ///< A transfer that repays an overdraft.
};

[[nodiscard]] constexpr bool is_input(RowKind kind) { return kind == RowKind::input || kind == RowKind::paid; }
[[nodiscard]] constexpr bool is_output(RowKind kind) {
    return kind == RowKind::output || kind == RowKind::got || kind == RowKind::opening;
}
[[nodiscard]] constexpr bool is_leg(RowKind kind) { return is_input(kind) || is_output(kind); }

/// All zeros is a plain transfer.
struct Booking {
    /// As read: the number of the row's transaction, from 1, or 0 if it has none. Equal ids have one number.
    std::uint32_t transaction = 0;
    RowKind kind = RowKind::transfer;

    /// As read: it comes from the same line as the row above. Once assembled: it is a further leg of that row's
    /// transaction, whose inputs all come before its outputs.
    bool continues = false;
};

} // namespace cli
