#pragma once

#include <tinprov/detail/entry.hpp>
#include <tinprov/detail/ledger.hpp>
#include <tinprov/detail/lots/cut.hpp>
#include <tinprov/detail/lots/hand_over.hpp>
#include <tinprov/detail/lots/sorted_runs.hpp>
#include <tinprov/detail/memory/scattered.hpp>
#include <tinprov/detail/move.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// A priority queue of lots for each vertex: the least key leaves first.
///
/// Where the paper has a heap, this has sorted runs, which split and merge in bulk. Nearly every buffer is one run,
/// its *top*. When arrivals would land deep inside a long top, that sinks to be a *level* and they start a new one.
/// Levels of like size merge, so a buffer has O(log n) of them. Before a cut, the levels' ends surface into the top
/// until the cut falls among lots that no level comes between.
template <class Recorder>
class BirthOrder {
    using Lot = typename Recorder::Lot;
    using Quantity = QuantityOf<Lot>;
    using Buffer = Run<Lot>; // The top. Its flag says that there are levels.
    using Buffers = Ledger<Quantity, Buffer>;
    using Levels = std::vector<Run<Lot>>; // None is empty.

public:
    static constexpr std::size_t vertex_bytes = Buffers::vertex_bytes + 1; // And less than that in `levels_`.

    [[nodiscard]] Buffers& ledger() { return buffers_; }
    [[nodiscard]] const Buffers& ledger() const { return buffers_; }

    [[nodiscard]] BirthOrder clone() const {
        BirthOrder copy;
        copy.buffers_ = buffers_;
        copy.levels_ = levels_;
        for (VertexId v = 0; v < buffers_.size(); ++v) {
            copy.runs_.adopt(copy.buffers_[v]);
            if (has_levels(v))
                for (Run<Lot>& level : copy.levels_[v]) copy.runs_.adopt(level);
        }
        return copy;
    }

    void resize(std::size_t vertices) {
        buffers_.resize(vertices);
        levels_.resize(vertices);
    }

    /// It leaves out the lists of levels, which take 16 bytes for hundreds of lots.
    [[nodiscard]] std::size_t bytes() const { return buffers_.bytes() + runs_.bytes() + levels_.bytes(); }

    /// Merging levels may rebuild the same lots a few times over.
    [[nodiscard]] std::size_t growth(std::size_t lots) const {
        return runs_.growth(2 * lots) + Scattered<Levels>::shelf_bytes;
    }

    [[nodiscard]] std::size_t size(VertexId v) const {
        std::size_t count = buffers_[v].size;
        for (const Run<Lot>& level : levels_of(v)) count += level.size;
        return count;
    }

    /// Up to `count` lots in the order in which they would leave, or from the back in the opposite one.
    [[nodiscard]] std::vector<Lot> lots(VertexId v, End end, std::size_t count) const {
        std::vector<Lot> lots;
        const auto take_in = [&](const Run<Lot>& run) {
            const std::vector<Lot> earlier = std::exchange(lots, {});
            const Walk<Lot> more = run.from(end);
            lots.reserve(std::min(count, earlier.size() + more.size()));
            for (std::size_t i = 0, j = 0; lots.size() < count && (i < earlier.size() || j < more.size());) {
                const bool is_earlier =
                    j == more.size() || (i < earlier.size() && !is_nearer(end, more[j], earlier[i]));
                lots.push_back(is_earlier ? earlier[i++] : more[j++]);
                if (j < more.size() && more[j].key() == lots.back().key()) lots.back().add(more[j++].quantity());
            }
        };
        take_in(buffers_[v]);
        std::ranges::for_each(levels_of(v), take_in);
        return lots;
    }

    void for_each(VertexId v, std::invocable<const Lot&> auto visit) const {
        for (const Lot& lot : buffers_[v].all()) visit(lot);
        for (const Run<Lot>& level : levels_of(v))
            for (const Lot& lot : level.all()) visit(lot);
    }

    /// `withdraw` and `deposit` in one.
    void relay(const Move<Quantity>& move, const Recorder& recorder) {
        const Buffer& from = buffers_[move.source];
        const Cut<Quantity> cut =
            has_levels(move.source) ? cut_near_front(move) : find_cut(from.all(), End::front, move);
        if (!cut) return relay_through_levels(Move<Quantity>(move), recorder);
        const std::size_t staying = from.size - cut.whole;
        if (!has_levels(move.source) && is_worth_handing_over(cut.whole, staying) &&
            is_worth_handing_over(cut.whole, staying + size(move.destination)))
            return hand_over(move, cut, recorder);
        copy_over(move, cut, recorder);
    }

    void withdraw(const Move<Quantity>& move, const Recorder& recorder, std::invocable<const Walk<Lot>&> auto use) {
        Buffer& from = buffers_[move.source];
        const auto [top_cut, levels_leave] = cut_through_levels(move, recorder);
        if (levels_leave && has_levels(move.source))
            surface(move.source, End::front, std::numeric_limits<std::size_t>::max(), recorder);
        const Cut<Quantity> cut = levels_leave ? find_cut(from.all(), End::front, move) : top_cut;
        take_out(runs_, from, End::front, cut, [&](Walk<Lot> lots) {
            recorder.leaving(lots, cut.splits);
            use(lots);
        });
    }

    /// `lots` are in order, as `withdraw` gives them.
    void deposit(VertexId v, Walk<Lot> lots, const Recorder& recorder) {
        receive(v, {&lots[0], lots.size()}, recorder);
    }

    /// For a newborn lot of any key.
    void add(VertexId v, const Lot& newborn, const Recorder& recorder) { receive(v, {&newborn, 1}, recorder); }

    /// For one that is the first to leave, or the last.
    void add(VertexId v, const Lot& newborn, End end) { runs_.extend(buffers_[v], end, 1)[0] = newborn; }

    /// Gives an empty vertex these lots. False if they are not in order.
    bool restore(VertexId v, std::span<const Lot> lots) {
        buffers_[v] = runs_.copy_of(lots);
        const auto is_disordered = [](const Lot& a, const Lot& b) { return a.key() >= b.key(); };
        return std::adjacent_find(lots.begin(), lots.end(), is_disordered) == lots.end();
    }

    void prefetch_lots(VertexId source, VertexId destination) const {
        buffers_[source].prefetch_end(End::front, false);
        buffers_[destination].prefetch_end(End::front, true);
        buffers_[destination].prefetch_end(End::back, true);
    }

private:
    [[nodiscard]] bool has_levels(VertexId v) const { return buffers_[v].flag; }
    [[nodiscard]] std::span<const Run<Lot>> levels_of(VertexId v) const {
        if (!has_levels(v)) return {};
        return levels_[v];
    }

    static bool is_nearer(End end, const Lot& a, const Lot& b) {
        return end == End::front ? a.key() < b.key() : b.key() < a.key();
    }

    /// The lots of a run that are nearer to `end` than the border, or all if there is none.
    static std::span<const Lot> short_of(const std::optional<Lot>& border, End end, std::span<const Lot> run) {
        if (!border) return run;
        return end == End::front ? run.first(count_below(run, border->key()))
                                 : run.subspan(count_through(run, border->key()));
    }

    static void narrow(std::optional<Lot>& border, End end, const Lot& lot) {
        if (!border || is_nearer(end, lot, *border)) border = lot;
    }

    void merge(Run<Lot>& run, typename SortedRuns<Lot>::Overlap where, std::span<const Lot> lots, VertexId holder,
               const Recorder& recorder) {
        runs_.merge(run, where, lots, [&](const Lot& lot) { recorder.merged(holder, lot); });
    }

    /// Lots that have just left one buffer first are usually among the first to leave the next.
    void receive(VertexId v, std::span<const Lot> lots, const Recorder& recorder) {
        Run<Lot>& top = buffers_[v];
        if (top.empty())
            runs_.assign(top, lots);
        else if (!runs_.merge_at_front(top, (4 * lots.size()) + 256, lots,
                                       [&](const Lot& lot) { recorder.merged(v, lot); }))
            receive_deep(v, lots, recorder);
    }

    [[gnu::noinline]] void receive_deep(VertexId v, std::span<const Lot> lots, Recorder recorder) {
        Run<Lot>& top = buffers_[v];
        auto where = SortedRuns<Lot>::overlap(top, lots);
        if (where.count > (8 * lots.size()) + 512) [[unlikely]] {
            sink(v, std::exchange(top, {}), recorder);
            where = {End::back, 0};
        }
        merge(top, where, lots, v, recorder);
    }

    /// Adds a level, merged with every other that is within a factor of three of its size.
    [[gnu::noinline]] void sink(VertexId v, Run<Lot> run, Recorder recorder) {
        Levels& levels = levels_.make(v);
        buffers_[v].flag = true;
        const auto is_alike = [&](const Run<Lot>& level) {
            return level.size / 3 < run.size && run.size / 3 < level.size;
        };
        for (auto alike = std::ranges::find_if(levels, is_alike); alike != levels.end();
             alike = std::ranges::find_if(levels, is_alike)) {
            Run<Lot> smaller = alike->size < run.size ? *alike : std::exchange(run, *alike);
            levels.erase(alike);
            merge(run, SortedRuns<Lot>::overlap(run, smaller.all()), smaller.all(), v, recorder);
            runs_.release(smaller);
        }
        levels.push_back(run);
    }

    /// Moves lots from one end of the levels into the top: all those up to the first key at which a run, be it the
    /// top, has given `count`. The top then holds at least `count` of the buffer's lots at that end, or all.
    [[gnu::noinline]] void surface(VertexId v, End end, std::size_t count, Recorder recorder) {
        Buffer& top = buffers_[v];
        Levels& levels = levels_[v];
        std::optional<Lot> border;
        const auto narrow_border = [&](const Run<Lot>& run) {
            if (run.size > count) narrow(border, end, run.from(end)[count]);
        };
        narrow_border(top);
        std::ranges::for_each(levels, narrow_border);

        for (Run<Lot>& level : levels) {
            const std::span<const Lot> rising = short_of(border, end, level.all());
            if (rising.empty()) continue;
            merge(top, SortedRuns<Lot>::overlap(top, rising), rising, v, recorder);
            runs_.drop(level, end, rising.size());
        }
        std::erase_if(levels, [](const Run<Lot>& level) { return level.empty(); });
        top.flag = !levels.empty();
    }

    /// The lots at one end of the top that come before those of every level, seen from that end.
    [[nodiscard]] Walk<const Lot> clear_of_levels(VertexId v, End end) const {
        std::optional<Lot> border;
        for (const Run<Lot>& level : levels_of(v)) narrow(border, end, level.from(end)[0]);
        return {short_of(border, end, buffers_[v].all()), end};
    }

    /// The usual case in a buffer with levels: the cut lies in the first few lots of the top, before every level.
    /// Otherwise this returns an empty cut.
    [[nodiscard]] Cut<Quantity> cut_near_front(const Move<Quantity>& move) const {
        const Run<Lot>& top = buffers_[move.source];
        Cut<Quantity> cut =
            Selection<Quantity>::leaving(move).take(top.from(End::front).first(std::min(top.size, 16U)));
        if (!cut || move.drains) return {};
        for (const Run<Lot>& level : levels_of(move.source))
            if (!(top.first[cut.leaving() - 1].key() < level.first->key())) return {};
        return cut;
    }

    /// A cut through the top, and whether the levels lie on the side that leaves.
    [[gnu::noinline]] std::pair<Cut<Quantity>, bool> cut_through_levels(const Move<Quantity>& move, Recorder recorder) {
        const VertexId v = move.source;
        const Buffer& from = buffers_[v];
        if (move.drains) return {{from.size}, true};
        for (std::size_t count = 32; has_levels(v); count *= 4) {
            if (const auto cut = Selection<Quantity>::leaving(move).take(clear_of_levels(v, End::front)))
                return {cut, false};
            if (count > 32 && Selection<Quantity>::is_reversible(move)) {
                surface(v, End::back, count / 8, recorder);
                if (!has_levels(v)) break;
                if (const auto cut = Selection<Quantity>::staying(move).take(clear_of_levels(v, End::back)))
                    return {cut.mirrored(from.size), true};
            }
            surface(v, End::front, count, recorder);
        }
        return {find_cut(from.all(), End::front, move), false};
    }

    [[gnu::noinline]] void relay_through_levels(const Move<Quantity>& move, Recorder recorder) {
        const Buffer& from = buffers_[move.source];
        const auto [cut, levels_leave] = cut_through_levels(move, recorder);
        const std::size_t staying = from.size - cut.whole;
        if ((levels_leave || !has_levels(move.source)) &&
            is_worth_handing_over(size(move.source) - staying, staying + size(move.destination)))
            return hand_over(move, cut, recorder);
        if (levels_leave) surface(move.source, End::front, std::numeric_limits<std::size_t>::max(), recorder);
        copy_over(move, levels_leave ? find_cut(from.all(), End::front, move) : cut, recorder);
    }

    void copy_over(const Move<Quantity>& move, const Cut<Quantity>& cut, const Recorder& recorder) {
        take_out(runs_, buffers_[move.source], End::front, cut, [&](Walk<Lot> lots) {
            recorder.leaving(lots, cut.splits);
            recorder.arriving(lots);
            deposit(move.destination, lots, recorder);
        });
    }

    /// With paths, parts of one birth stay apart and leave in order of receipt: those that `v` had come first.
    [[gnu::noinline]] void put_after(std::span<const Lot> residents, VertexId v, Recorder recorder) {
        for (std::size_t i = 0; i < residents.size(); ++i) {
            if (i > 0 && residents[i].tag == residents[i - 1].tag) continue;
            std::vector<Lot*> parts;
            const auto collect = [&](const Run<Lot>& run) {
                for (Lot& part : std::ranges::equal_range(run.all(), residents[i].birth(), {}, &Lot::birth))
                    parts.push_back(&part);
            };
            collect(buffers_[v]);
            std::ranges::for_each(levels_of(v), collect);
            std::ranges::sort(parts, {}, &Lot::step);
            for (Lot* part : parts) recorder.renumber(*part);
        }
    }

    void hand_over(const Move<Quantity>& move, const Cut<Quantity>& cut, const Recorder& recorder) {
        Buffer& from = buffers_[move.source];
        Buffer& to = buffers_[move.destination];
        if (has_levels(move.destination))
            surface(move.destination, End::front, std::numeric_limits<std::size_t>::max(), recorder);
        const Run<Lot> kept = set_aside(runs_, from, End::front, cut);
        Run<Lot> residents = to;
        recorder.handing_over(kept.from(End::front), cut.splits, residents.all());
        to = std::exchange(from, kept);
        if (has_levels(move.destination)) levels_.make(move.destination).swap(levels_[move.source]);
        if (residents.empty()) return;
        if constexpr (Recorder::has_paths) put_after(residents.all(), move.destination, recorder);
        receive(move.destination, residents.all(), recorder);
        runs_.release(residents);
    }

    Buffers buffers_;
    SortedRuns<Lot> runs_;
    Scattered<Levels> levels_; // By vertex.
};

} // namespace tinprov::detail
