#include "input/books/swaps.hpp"

#include "base/text.hpp"
#include "input/books/netting.hpp"
#include "input/books/transaction_index.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace cli {
namespace {

std::vector<Leg> add_rows_for(Draft& draft, std::span<const NetLeg> netted) {
    Rows& rows = draft.rows();
    std::vector<Leg> legs;
    legs.reserve(netted.size());
    for (const NetLeg& leg : netted) {
        const RowIndex row = draft.add_copy(leg.row);
        rows.ends[row] = {leg.name, leg.name};
        rows.amounts.set_units(row, leg.units);
        rows.tags[row] = leg.mark;
        legs.push_back({row, leg.is_paid});
    }
    return legs;
}

bool has_several_assets(const Rows& rows, std::span<const RowIndex> transfers) {
    return std::ranges::any_of(transfers, [&](RowIndex row) { return rows.asset(row) != rows.asset(transfers[0]); });
}

} // namespace

bool Swaps::add(Draft& draft, std::span<const RowIndex> lines, FinalRows& out) {
    if (!has_several_assets(draft.rows(), lines)) return false;
    draft.expect_room(2 * sizeof(NetLeg) * lines.size());
    const Netting netting = net(draft.rows(), lines);
    if (netting.has_unlinked) unlinked_.add(draft, std::ranges::min(lines));
    if (netting.swapped.empty()) return false;

    out.begin_transaction(lines.front());
    const std::vector<Leg> swapped = add_rows_for(draft, netting.swapped);
    for (std::size_t i = 0; i < swapped.size(); i += 2) out.add_conversion(std::span(swapped).subspan(i, 2));
    if (const std::vector<Leg> rest = add_rows_for(draft, netting.rest); is_exchange(draft.rows(), rest))
        out.add_conversion(rest);
    else
        out.add_by_asset(rest, swaps_vertex);
    return true;
}

void Swaps::report(Notes& notes) const {
    if (unlinked_.count == 0) return;
    notes.note(fmt::format("{} not linked, first on {}: a vertex pays or gets two assets or more for another, which "
                           "can't be weighed without prices, so a trail ends there",
                           counted(unlinked_.count, "transaction is", "transactions are"), unlinked_.first));
}

void find_unfollowed_swaps(const Rows& rows, Accounts& accounts) {
    if (rows.assets.size() < 2 || rows.transactions.size() == 0) return;
    std::vector<RowIndex> transfers;
    for (RowIndex row = 0; row < rows.bookings.size(); ++row)
        if (rows.bookings[row].transaction != 0 && !rows.is_fee(row)) transfers.push_back(row);
    const TransactionIndex index(rows, transfers);
    for (std::uint32_t number = 0; number < index.last(); ++number) {
        const std::span<const RowIndex> lines = index.lines_of(number + 1);
        if (!has_several_assets(rows, lines)) continue;
        const Netting netting = net(rows, lines);
        if (netting.swapped.empty()) continue;
        ++accounts.unfollowed_swaps;
        for (const std::vector<NetLeg>* legs : {&netting.swapped, &netting.rest})
            for (const NetLeg& leg : *legs) accounts.swapped_holdings.intern(holding_key(leg.name, leg.asset));
    }
}

} // namespace cli
