#pragma once

#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/lots/cut.hpp>
#include <tinprov/detail/lots/witness.hpp>
#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/detail/memory/table.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace tinprov::detail {

/// A queue of lots for each vertex, or a stack. No two neighbours in one have the same key.
///
/// Lots arrive in the order in which they were selected, so a stack that is handed over turns upside down. That is
/// done by noting which end is its top.
template <class Lot, bool IsStack>
class ReceiptOrder {
    struct Buffer {
        Run run;
        bool flipped; // Lots enter at the front.
    };

public:
    static constexpr std::size_t vertex_bytes = sizeof(Buffer);

    void resize(std::size_t vertices) { grow(buffers_, vertices); }
    [[nodiscard]] std::size_t bytes() const { return bytes_of(buffers_) + runs_.bytes(); }
    [[nodiscard]] std::size_t growth(std::size_t lots) const { return runs_.growth(lots); }
    [[nodiscard]] std::size_t size(VertexId v) const { return buffers_[v].run.size; }

    /// In the order in which they would leave.
    [[nodiscard]] std::vector<Lot> lots(VertexId v) const {
        const std::span<const Lot> all = runs_[buffers_[v].run];
        if (exit(buffers_[v]) == End::front) return {all.begin(), all.end()};
        return {all.rbegin(), all.rend()};
    }

    void for_each(VertexId v, std::invocable<const Lot&> auto visit) const {
        for (const Lot& lot : runs_[buffers_[v].run]) visit(lot);
    }

    template <Number Quantity>
    void relay(const Move<Quantity>& move, Witness<Lot> auto& witness) {
        Buffer& from = buffers_[move.source];
        Buffer& to = buffers_[move.destination];
        const Cut<Quantity> cut = find_cut(runs_[from.run], exit(from), move);
        if (is_worth_handing_over(cut.whole, from.run.size - cut.whole + to.run.size))
            return hand_over(from, move.destination, cut, witness);
        withdraw(runs_, from.run, exit(from), cut, [&](Walk<Lot> lots) {
            witness.moving(lots, cut.splits());
            append(to.run, entrance(to), lots, move.destination, witness);
        });
    }

    void add(VertexId v, Lot newborn, Witness<Lot> auto& witness) {
        append(buffers_[v].run, entrance(buffers_[v]), Walk(std::span(&newborn, 1), End::front), v, witness);
    }

    void prefetch_vertex(VertexId v) const { prefetch(&buffers_[v]); }

    void prefetch_lots(VertexId source, VertexId destination) const {
        prefetch_end(buffers_[source].run, exit(buffers_[source]));
        prefetch_end(buffers_[destination].run, entrance(buffers_[destination]));
    }

private:
    static End entrance(const Buffer& buffer) { return IsStack && buffer.flipped ? End::front : End::back; }
    static End exit(const Buffer& buffer) { return IsStack ? entrance(buffer) : End::front; }

    void prefetch_end(const Run& run, End end) const {
        prefetch(runs_[run].data() + (end == End::back ? run.size : 0));
    }

    /// `lots` is not empty. Only its first can merge: the others already have a neighbour that differs.
    void append(Run& run, End end, Walk<Lot> lots, VertexId holder, Witness<Lot> auto& witness) {
        std::size_t merged = 0;
        if (!run.empty() && Walk(runs_[run], end)[0].key() == lots[0].key()) {
            Walk(runs_[run], end)[0].add(lots[0].quantity());
            witness.merged(holder, lots[0]);
            merged = 1;
        }
        const Walk<Lot> added(runs_.extend(run, end, lots.size() - merged), opposite(end));
        for (std::size_t i = 0; i < added.size(); ++i) added[i] = lots[merged + i];
    }

    /// The destination's last arrival belongs next to the first lot that leaves, in a queue and in a stack.
    template <Number Quantity>
    void hand_over(Buffer& from, VertexId destination, const Cut<Quantity>& cut, Witness<Lot> auto& witness) {
        Buffer& to = buffers_[destination];
        const Run kept = set_aside(runs_, from.run, exit(from), cut);
        witness.handing_over(runs_[to.run]);
        if (!to.run.empty()) {
            append(from.run, exit(from), Walk(runs_[to.run], entrance(to)), destination, witness);
            runs_.release(to.run);
        }
        to = {from.run, IsStack && !from.flipped};
        from.run = kept;
    }

    Table<Buffer> buffers_;
    Runs<Lot> runs_;
};

} // namespace tinprov::detail
