#include "input/books/transaction_index.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace cli {

TransactionIndex::TransactionIndex(const Rows& rows, std::span<const RowIndex> lines)
    : lines_(lines.size()), ends_(lines.empty() ? 1 : rows.transactions.size() + 1) {
    for (const RowIndex line : lines) ++ends_[rows.bookings[line].transaction];
    std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), RowIndex{0});
    for (const RowIndex line : lines) lines_[ends_[rows.bookings[line].transaction]++] = line;
}

void check_transaction(const Draft& draft, std::span<const RowIndex> lines) {
    const Rows& rows = draft.rows();
    const RowIndex first = std::ranges::min(lines);
    const auto id = [&] { return quote(rows.transactions.name(rows.bookings[first].transaction - 1)); };
    const auto time = [&](RowIndex line) {
        return time_text(draft.time(line), draft.reading().time_form.value_or(TimeForm::number));
    };
    if (lines.size() > limits::legs)
        draft.fail(lines[limits::legs], fmt::format("transaction {} has more than {} legs; see that its column has an "
                                                    "id for each transaction",
                                                    id(), limits::legs));
    if (draft.options().has_times()) {
        for (const RowIndex line : lines)
            if (draft.time(line) != draft.time(first))
                draft.fail(line,
                           fmt::format("transaction {} is at {} here, but at {} on {}; its rows need one time. If "
                                       "ids are used again, join two columns, as in --transaction A+B",
                                       id(), time(line), time(first), draft.cite(first)));
    } else if (draft.options().is_sorted) {
        for (std::size_t i = 1; i < lines.size(); ++i)
            if (lines[i] != draft.end_of(lines[i - 1]))
                draft.fail(lines[i], fmt::format("transaction {} comes back after another; with no times, --sorted "
                                                 "needs the rows of a transaction together",
                                                 id()));
    }
}

} // namespace cli
