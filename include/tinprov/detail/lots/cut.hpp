// The paper's Algorithm 2, for any order of leaving. For a quantity q from s to d at time t, where B is a buffer:
//
//     residue = q
//     while residue > 0 and B_s is not empty:
//         lot = the first in B_s, by the policy's order
//         if lot.quantity > residue:  split the lot, and move `residue` of it to B_d;  residue = 0
//         else:                       move the lot to B_d;  residue -= lot.quantity
//     if residue > 0:  add the newborn lot (s, t, residue) to B_d
//
// `Selection::take` is the loop. It only counts, so that `take_out` can then move the lots in bulk. The last line is
// `LotStore::bear`.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/detail/move.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>

namespace tinprov::detail {

/// The first `whole` lots leave. If the next one is split, `part` of it leaves and `rest` stays.
template <Number Quantity>
struct Cut {
    std::size_t whole = 0;
    bool splits = false;
    Quantity part{};
    Quantity rest{};

    [[nodiscard]] std::size_t leaving() const { return whole + (splits ? 1 : 0); }

    /// False if nothing leaves. It spares a `std::optional`, which GCC would pass through memory.
    explicit operator bool() const { return whole > 0 || splits; }

    /// The same cut through `size` lots, seen from the other end.
    [[nodiscard]] Cut mirrored(std::size_t size) const { return {size - leaving(), splits, rest, part}; }
};

/// Counts off lots until they make up a quantity.
template <Number Quantity>
class Selection {
public:
    /// What a move relays, to be counted from the exit.
    [[nodiscard]] static Selection leaving(const Move<Quantity>& move) { return {move.relayed, dust_of(move.relayed)}; }

    /// What stays, to be counted from the far end. It is a difference, so it has the dust of the whole balance.
    [[nodiscard]] static Selection staying(const Move<Quantity>& move) {
        return {move.stays, dust_of(static_cast<Quantity>(move.stays + move.relayed))};
    }

    /// Whether counting what stays is as exact as counting what leaves.
    [[nodiscard]] static bool is_reversible(const Move<Quantity>& move) {
        return !std::floating_point<Quantity> || move.stays <= move.relayed;
    }

    /// An empty cut if `lots` do not suffice. A later call with more of the same lots goes on from there.
    template <class Lot>
    [[nodiscard]] Cut<Quantity> take(Walk<Lot> lots) {
        for (; count_ < lots.size(); ++count_) {
            const Quantity lot = lots[count_].quantity();
            if (!exceeds(residue_, lot, dust_)) {
                if (!exceeds(lot, residue_, dust_)) return Cut<Quantity>{count_ + 1};                // It fits exactly.
                return Cut<Quantity>{count_, true, residue_, static_cast<Quantity>(lot - residue_)}; // It is split.
            }
            residue_ = static_cast<Quantity>(residue_ - lot);
        }
        return {};
    }

    [[nodiscard]] const Quantity& residue() const { return residue_; }

private:
    Selection(Quantity quantity, Quantity dust) : residue_(std::move(quantity)), dust_(std::move(dust)) {}

    std::size_t count_ = 0;
    Quantity residue_;
    Quantity dust_;
};

/// Where a move that relays cuts its source's lots, which leave by `exit`.
///
/// A long count also proceeds from the far end, so the cost follows the lesser of the lots that leave and those that
/// stay. The last lot keeps what the ledger says stays: however sums drift, a vertex with a balance has a lot.
template <class Lot, Number Quantity>
[[nodiscard]] Cut<Quantity> find_cut(std::span<Lot> lots, End exit, const Move<Quantity>& move) {
    if (move.drains) return {lots.size()};
    const std::size_t last = lots.size() - 1;
    auto leaving = Selection<Quantity>::leaving(move);
    for (std::size_t reach = 64;; reach *= 4) {
        if (const auto cut = leaving.take(Walk(lots, exit).first(std::min(reach, last)))) return cut;
        if (reach >= last) return {last, true, leaving.residue(), move.stays};
        if (!Selection<Quantity>::is_reversible(move)) continue;
        if (const auto cut = Selection<Quantity>::staying(move).take(Walk(lots, opposite(exit)).first(reach / 4)))
            return cut.mirrored(lots.size());
    }
}

/// Lends the lots that leave to `deliver`, in the order in which they leave, and then removes them from `run`.
template <class Lot, Number Quantity>
void take_out(Runs<Lot>& runs, Run<Lot>& run, End exit, const Cut<Quantity>& cut,
              std::invocable<Walk<Lot>> auto deliver) {
    const Walk<Lot> lots = run.from(exit).first(cut.leaving());
    Lot& last = lots[lots.size() - 1];
    Lot rest = last;
    rest.set(cut.rest);
    if (cut.splits) last.set(cut.part);
    deliver(lots);
    last = rest;
    runs.drop(run, exit, cut.whole);
}

} // namespace tinprov::detail
