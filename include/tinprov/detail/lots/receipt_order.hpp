#pragma once

#include <tinprov/detail/entry.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/lots/cut.hpp>
#include <tinprov/detail/lots/hand_over.hpp>
#include <tinprov/detail/memory/runs.hpp>
#include <tinprov/detail/move.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// A queue of lots for each vertex, or a stack. No two neighbours in one have the same key.
///
/// Lots arrive in the order in which they were selected, so a stack that is handed over turns upside down. A long
/// one does so by noting which end is its top.
template <class Recorder, bool IsStack>
class ReceiptOrder {
    using Lot = typename Recorder::Lot;
    using Quantity = QuantityOf<Lot>;
    using Buffer = Run<Lot>; // Its flag says that it is flipped: lots enter at the front.
    using Buffers = Ledger<Quantity, Buffer>;

public:
    static constexpr std::size_t vertex_bytes = Buffers::vertex_bytes;

    [[nodiscard]] Buffers& ledger() { return buffers_; }
    [[nodiscard]] const Buffers& ledger() const { return buffers_; }

    [[nodiscard]] ReceiptOrder clone() const {
        ReceiptOrder copy;
        copy.buffers_ = buffers_;
        for (VertexId v = 0; v < buffers_.size(); ++v) copy.runs_.adopt(copy.buffers_[v]);
        return copy;
    }

    void resize(std::size_t vertices) { buffers_.resize(vertices); }
    [[nodiscard]] std::size_t bytes() const { return buffers_.bytes() + runs_.bytes(); }
    [[nodiscard]] std::size_t growth(std::size_t lots) const { return runs_.growth(lots); }
    [[nodiscard]] std::size_t size(VertexId v) const { return buffers_[v].size; }

    /// Up to `count` lots in the order in which they would leave, or from the back in the opposite one.
    [[nodiscard]] std::vector<Lot> lots(VertexId v, End end, std::size_t count) const {
        const std::span<const Lot> all = buffers_[v].all();
        const auto size = static_cast<std::ptrdiff_t>(std::min(count, all.size()));
        if (exit_of(entrance(buffers_[v])) == end) return {all.begin(), all.begin() + size};
        return {all.rbegin(), all.rbegin() + size};
    }

    void for_each(VertexId v, std::invocable<const Lot&> auto visit) const {
        for (const Lot& lot : buffers_[v].all()) visit(lot);
    }

    /// `withdraw` and `deposit` in one.
    void relay(const Move<Quantity>& move, const Recorder& recorder) {
        Buffer& from = buffers_[move.source];
        Buffer& to = buffers_[move.destination];
        if (is_flipped(from) || is_flipped(to)) [[unlikely]]
            relay_flipped(Move<Quantity>(move), recorder);
        else if (move.drains || !relay_in_one_pass(from, to, move, recorder))
            relay_between(from, usual_exit, to, End::back, move, recorder);
    }

    void withdraw(const Move<Quantity>& move, const Recorder& recorder, std::invocable<const Walk<Lot>&> auto use) {
        Buffer& from = buffers_[move.source];
        const End exit = exit_of(entrance(from));
        const Cut<Quantity> cut = find_cut(from.all(), exit, move);
        take_out(runs_, from, exit, cut, [&](Walk<Lot> lots) {
            recorder.leaving(lots, cut.splits);
            use(lots);
        });
    }

    void deposit(VertexId v, Walk<Lot> lots, const Recorder& recorder) {
        append(buffers_[v], entrance(buffers_[v]), lots, v, recorder);
    }

    void add(VertexId v, Lot newborn, const Recorder& recorder) {
        const Walk<Lot> lots(std::span(&newborn, 1), End::front);
        if (is_flipped(buffers_[v])) [[unlikely]]
            append(buffers_[v], End::front, lots, v, recorder);
        else
            append(buffers_[v], End::back, lots, v, recorder);
    }

    /// Gives an empty vertex these lots, in the order in which they would leave. Any order will do, so it is true.
    bool restore(VertexId v, std::span<const Lot> lots) {
        buffers_[v] = runs_.copy_of(lots);
        if (IsStack) buffers_[v].reverse();
        return true;
    }

    void prefetch_lots(VertexId source, VertexId destination) const {
        buffers_[source].prefetch_end(usual_exit, false);
        buffers_[destination].prefetch_end(End::back, true);
    }

private:
    static constexpr End exit_of(End entrance) { return IsStack ? entrance : End::front; }
    static constexpr End usual_exit = IsStack ? End::back : End::front;
    static bool is_flipped(const Buffer& buffer) { return IsStack && buffer.flag; }
    static End entrance(const Buffer& buffer) { return is_flipped(buffer) ? End::front : End::back; }

    /// So many lots are copied without asking whether they could be handed over, and reversed rather than flipped.
    static constexpr std::uint32_t few = 256;

    /// The common case: copies lots into the destination's spare room while it counts them. If the room runs out
    /// or dust is left over, nothing has changed and the result is false.
    bool relay_in_one_pass(Run<Lot>& from, Run<Lot>& to, const Move<Quantity>& move, const Recorder& recorder) {
        const std::size_t spare = to.room(End::back);
        if (from.size == 1 || spare == 0) return false;
        const auto reach = std::min<std::size_t>({from.size - 1, spare, few});
        Lot* last = IsStack ? from.first + from.size - 1 : from.first;
        Lot* const room = to.first + to.size;
        Quantity part = move.relayed;
        std::uint32_t count = 0;
        for (room[count++] = *last; last->quantity() < part; room[count++] = *last) {
            if (count == reach) return false;
            part = static_cast<Quantity>(part - last->quantity());
            last += IsStack ? -1 : 1;
        }
        // With small whole numbers it is a toss-up whether the last lot is split, so no branch asks.
        const auto rest = static_cast<Quantity>(last->quantity() - part);
        const bool splits = rest > Quantity{};
        if (const Quantity dust = dust_of(move.relayed); part <= dust || splits != (rest > dust)) [[unlikely]]
            return false;
        room[count - 1].set(part);
        last->set(rest);
        const std::uint32_t whole = count - static_cast<std::uint32_t>(splits);
        const Walk<Lot> copied(std::span(room, count), End::front);
        recorder.leaving(copied, splits);
        recorder.arriving(copied);
        if (room[0].key() == room[-1].key()) {
            room[-1].add(room[0].quantity());
            recorder.merged(move.destination, room[0]);
            for (std::size_t i = 1; i < count; ++i) room[i - 1] = room[i];
            --count;
        }
        to.widen(End::back, count);
        runs_.drop(from, usual_exit, whole);
        return true;
    }

    void relay_between(Buffer& from, End exit, Buffer& to, End entrance, const Move<Quantity>& move,
                       const Recorder& recorder) {
        const Cut<Quantity> cut = find_cut(from.all(), exit, move);
        if (!is_worth_handing_over(cut.whole, from.size - cut.whole + to.size)) {
            return take_out(runs_, from, exit, cut, [&](Walk<Lot> lots) {
                recorder.leaving(lots, cut.splits);
                recorder.arriving(lots);
                append(to, entrance, lots, move.destination, recorder);
            });
        }
        // The destination's last arrival belongs next to the first lot that leaves, in a queue and in a stack.
        Run<Lot> kept = set_aside(runs_, from, exit, cut);
        recorder.handing_over(kept.from(exit), cut.splits, to.all());
        if (!to.empty()) {
            append(from, exit, to.from(entrance), move.destination, recorder);
            runs_.release(to);
        }
        kept.flag = from.flag;
        to = std::exchange(from, kept);
        to.flag = IsStack && exit == End::back;
        if (is_flipped(to) && to.size <= few) {
            to.reverse();
            to.flag = false;
        }
    }

    [[gnu::noinline]] void relay_flipped(const Move<Quantity>& move, Recorder recorder) {
        Buffer& from = buffers_[move.source];
        Buffer& to = buffers_[move.destination];
        relay_between(from, entrance(from), to, entrance(to), move, recorder);
        if (from.size <= 1) from.flag = false;
    }

    /// `lots` is not empty. Only its first can merge: the others already have a neighbour that differs.
    void append(Run<Lot>& run, End end, Walk<Lot> lots, VertexId holder, const Recorder& recorder) {
        std::size_t merged = 0;
        if (!run.empty() && run.from(end)[0].key() == lots[0].key()) {
            run.from(end)[0].add(lots[0].quantity());
            recorder.merged(holder, lots[0]);
            merged = 1;
        }
        const Walk<Lot> added(runs_.extend(run, end, lots.size() - merged), opposite(end));
        for (std::size_t i = 0; i < added.size(); ++i) added[i] = lots[merged + i];
    }

    Buffers buffers_;
    Runs<Lot> runs_;
};

} // namespace tinprov::detail
