#pragma once

#include "input/batch.hpp"
#include "input/network.hpp"
#include "input/standings.hpp"
#include "input/table/booking.hpp"

#include <tinprov/algorithm/overdrafts.hpp>

#include <cstddef>
#include <map>
#include <set>
#include <vector>

namespace cli {

/// A row that is in no file: an opening balance, or the repayment of an overdraft.
struct AddedRow {
    std::size_t before = 0; ///< The number of the network's own rows that come before it.
    RowKind kind = RowKind::opening;
    VertexId account = 0;
    Wide quantity;
    Place place{}; ///< Of an opening.
};

/// Follows the balances of some accounts through a network's chunk, and finds the rows that they call for.
///
/// It stands in for a tracker: `balance`, `processed` and `process` are all that `tinprov::Overdrafts` calls.
class AccountFollower {
public:
    /// It goes on from the standings before the chunk, and notes the new ones as they will be with the added rows.
    AccountFollower(const Network& network, Standings& standings);

    // Before `follow`.
    void open(VertexId account, const Standing& standing, Place place);
    void take_over(VertexId account, const Standing& standing);
    void allow_debts(VertexId account);

    [[nodiscard]] std::vector<AddedRow> follow() &&;

    [[nodiscard]] Wide balance(VertexId v) const;
    [[nodiscard]] std::size_t processed() const { return done_; }
    void process(const Row<Wide>& row);
    void process(const Transaction<Wide>& transaction);

    template <tinprov::Interaction Repayment>
    void process(const Repayment& repayment) {
        draw(repayment.source, repayment.quantity);
        added_.push_back({done_, RowKind::repayment, repayment.source, repayment.quantity});
    }

private:
    void draw(VertexId v, const Wide& quantity);
    void credit(VertexId v, const Wide& quantity);
    void note_standings();

    const Network* network_;
    Standings* standings_;
    tinprov::Overdrafts<Wide> overdrafts_{tinprov::no_vertex};
    std::map<VertexId, Wide> held_;
    std::set<VertexId> changed_;
    std::vector<AddedRow> added_;
    std::size_t done_ = 0;
};

} // namespace cli
