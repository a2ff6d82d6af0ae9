#include "input/books/spends.hpp"

#include "input/books/transaction_index.hpp"

#include <algorithm>
#include <cstdint>
#include <iterator>
#include <utility>
#include <vector>

namespace cli {
namespace {

/// A depth-first topological sort. A chain may be as long as a block, so it keeps its own stack.
class SpendOrder {
public:
    SpendOrder(const Draft& draft, const TransactionIndex& legs)
        : draft_(&draft), legs_(&legs), spends_(draft.reading().spends), is_seen_(std::size_t{legs.last()} + 1) {
        std::ranges::stable_sort(spends_, {}, &Spend::spender);
    }

    void place(RowIndex line, std::vector<RowIndex>& order) {
        visit(draft_->rows().bookings[line].transaction, draft_->time(line));
        while (!path_.empty()) {
            auto& [transaction, next] = path_.back();
            if (next != spends_.end() && next->spender == transaction) {
                visit((next++)->spent, draft_->time(line));
            } else {
                std::ranges::copy(legs_->lines_of(transaction), std::back_inserter(order));
                path_.pop_back();
            }
        }
    }

private:
    void visit(std::uint32_t transaction, Instant time) {
        const std::span<const RowIndex> lines = legs_->lines_of(transaction);
        if (is_seen_[transaction] || lines.empty() || draft_->time(lines.front()) != time) return;
        is_seen_[transaction] = true;
        path_.emplace_back(transaction, std::ranges::lower_bound(spends_, transaction, {}, &Spend::spender));
    }

    const Draft* draft_;
    const TransactionIndex* legs_;
    std::vector<Spend> spends_;
    std::vector<bool> is_seen_;                                                // By transaction.
    std::vector<std::pair<std::uint32_t, std::vector<Spend>::iterator>> path_; // With the next spend of each.
};

} // namespace

void order_by_spends(Draft& draft) {
    if (draft.reading().spends.empty()) return;
    std::vector<RowIndex> order;
    std::ranges::copy_if(draft.lines(), std::back_inserter(order),
                         [&](RowIndex line) { return draft.is_listed_leg(line); });
    const TransactionIndex legs(draft.rows(), order);
    order.clear();
    SpendOrder spends(draft, legs);
    for (const RowIndex line : draft.lines())
        draft.is_listed_leg(line) ? spends.place(line, order) : order.push_back(line);
    draft.lines() = std::move(order);
}

} // namespace cli
