#include "input/books/assembler.hpp"

#include "input/books/spends.hpp"
#include "input/books/transaction_index.hpp"

#include <algorithm>
#include <concepts>
#include <iterator>
#include <utility>

namespace cli {
namespace {

bool may_be_netted(const Draft& draft, RowIndex line) {
    return draft.reading().shape.has_swaps && draft.kind(line) == RowKind::transfer &&
           draft.rows().bookings[line].transaction != 0;
}

TransactionIndex index_of_lines(const Draft& draft, std::predicate<RowIndex> auto is_wanted) {
    std::vector<RowIndex> lines;
    std::ranges::copy_if(draft.lines(), std::back_inserter(lines), is_wanted);
    return {draft.rows(), lines};
}

enum class Fees : std::uint8_t { charged, refunded };

void add_fees(const Draft& draft, RowIndex line, Fees wanted, FinalRows& out) {
    for (RowIndex row = line + 1, end = draft.end_of(line); row < end; ++row)
        if (draft.rows().is_fee(row) && draft.is_refund(line, row) == (wanted == Fees::refunded)) out.add_transfer(row);
}

} // namespace

std::vector<Stretch> Assembler::assemble(Draft& draft, bool is_last_chunk) {
    std::vector<Repeat> repeats = RepeatedLines::find(draft);
    const bool has_statements = draft.reading().shape.has_statements;
    if (has_statements) balances_.check(draft, repeats);
    repeats_.settle(draft, repeats);
    rescale_matches(draft);
    if (has_statements) parties_.settle(draft, balances_, is_last_chunk && !has_released_rows_);
    has_released_rows_ = has_released_rows_ || !draft.lines().empty();
    order_by_spends(draft);

    FinalRows out(draft);
    add_lines(draft, out);
    if (draft.rows().names.find(fees_vertex)) draft.terminal(fees_vertex);
    std::vector<Stretch> stretches = out.finish();
    rescale_matches(draft);
    return stretches;
}

void Assembler::rescale_matches(const Draft& draft) {
    const int scale = draft.rows().amounts.scale();
    if (const int finer = scale - std::exchange(scale_of_matches_, scale); finer > 0)
        for (Match& match : draft.accounts().matches) match.units = times_power_of_ten(match.units, finer);
}

/// A transaction takes the place of its first line. Fees keep the places of theirs.
void Assembler::add_lines(Draft& draft, FinalRows& out) {
    const TransactionIndex legs = index_of_lines(draft, [&](RowIndex line) { return draft.is_listed_leg(line); });
    const TransactionIndex transfers = index_of_lines(draft, [&](RowIndex line) { return may_be_netted(draft, line); });
    std::vector<bool> is_netted(std::size_t{transfers.last()} + 1);
    const auto opens = [&](RowIndex line, std::span<const RowIndex> lines) {
        if (line == lines.front()) check_transaction(draft, lines);
        return line == lines.front();
    };
    const auto add_line = [&](RowIndex line, std::uint32_t number) {
        if (draft.is_listed_leg(line)) {
            if (opens(line, legs.lines_of(number))) entries_.add(draft, legs.lines_of(number), out);
        } else if (may_be_netted(draft, line)) {
            const std::span<const RowIndex> lines = transfers.lines_of(number);
            if (opens(line, lines)) is_netted[number] = swaps_.add(draft, lines, out);
            if (!is_netted[number] || draft.is_zero(line)) out.add_transfer(line);
        } else if (draft.kind(line) == RowKind::paid) {
            add_conversion_line(draft, line, out);
        } else {
            out.add_transfer(line);
        }
    };
    for (const RowIndex line : draft.lines()) {
        add_fees(draft, line, Fees::refunded, out); // The line may spend them.
        add_line(line, draft.rows().bookings[line].transaction);
        add_fees(draft, line, Fees::charged, out);
    }
}

void Assembler::report(const Draft& draft, Notes& notes) const {
    repeats_.report(draft.options().is_distinct, notes);
    balances_.report(notes);
    parties_.report(draft, notes);
    entries_.report(draft.reading().shape, notes);
    swaps_.report(notes);
}

} // namespace cli
