#include "input/books/interleaving.hpp"

namespace cli {
namespace {

/// A depth-first topological sort. To place an inflow, it first places the outflow's account up to that outflow.
class Interleaver {
public:
    Interleaver(const Draft& draft, Pairing& pairing)
        : draft_(&draft), pairing_(&pairing), positions_(draft.rows().size()), next_of_account_(draft.rows().size()),
          is_placed_(draft.rows().size()), first_unplaced_(draft.rows().names.size()),
          is_waiting_(draft.rows().names.size()) {
        const std::vector<RowIndex>& lines = draft.lines();
        for (auto i = static_cast<RowIndex>(lines.size()); i-- > 0;) {
            const RowIndex line = lines[i];
            positions_[line] = i;
            if (draft.is_on_statement(line))
                next_of_account_[line] = std::exchange(first_unplaced_[draft.account(line)], line);
        }
    }

    void place(RowIndex line) {
        if (!draft_->is_on_statement(line)) return order.push_back(line);
        for (add_goal(line); !goals_.empty();) is_placed_[goals_.back()] ? drop_goal() : step();
    }

    std::vector<RowIndex> order;
    std::vector<std::pair<RowIndex, RowIndex>> unpaired;

private:
    void add_goal(RowIndex line) {
        goals_.push_back(line);
        is_waiting_[draft_->account(line)] = true;
    }

    void drop_goal() {
        is_waiting_[draft_->account(goals_.back())] = false;
        goals_.pop_back();
    }

    void step() {
        RowIndex& line = first_unplaced_[draft_->account(goals_.back())];
        if (draft_->is_outflow(line) || !pairing_->is_paired(line) || is_placed_[pairing_->partner(line)]) {
            order.push_back(line);
            is_placed_[line] = true;
            line = next_of_account_[line];
        } else if (const RowIndex outflow = pairing_->partner(line); is_waiting_[draft_->account(outflow)]) {
            break_cycle(outflow);
        } else {
            add_goal(outflow);
        }
    }

    /// The cycle's outflows are this one, and the goals above that of its account.
    void break_cycle(RowIndex outflow) {
        RowIndex last = outflow;
        std::size_t kept = goals_.size();
        for (std::size_t i = goals_.size() - 1; draft_->account(goals_[i]) != draft_->account(outflow); --i) {
            if (positions_[goals_[i]] < positions_[last]) continue;
            last = goals_[i];
            kept = i;
        }
        unpaired.emplace_back(last, pairing_->partner(last));
        pairing_->unpair(last);
        while (goals_.size() > kept) drop_goal();
    }

    const Draft* draft_;
    Pairing* pairing_;
    std::vector<RowIndex> positions_; // This and the next two are by row.
    std::vector<RowIndex> next_of_account_;
    std::vector<bool> is_placed_;
    std::vector<RowIndex> first_unplaced_; // This and the next are by account.
    std::vector<bool> is_waiting_;
    std::vector<RowIndex> goals_; // Lines to place, of different accounts. Each waits for the next.
};

} // namespace

std::vector<std::pair<RowIndex, RowIndex>> interleave(Draft& draft, Pairing& pairing) {
    Interleaver interleaver(draft, pairing);
    for (const RowIndex line : draft.lines()) interleaver.place(line);
    draft.lines() = std::move(interleaver.order);
    return std::move(interleaver.unpaired);
}

} // namespace cli
