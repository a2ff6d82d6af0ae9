#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/clock.hpp>
#include <tinprov/detail/index/column.hpp>
#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/row_column.hpp>
#include <tinprov/detail/index/row_lists.hpp>
#include <tinprov/detail/memory/journal.hpp>
#include <tinprov/detail/memory/search.hpp>
#include <tinprov/origin.hpp>

#include <cstddef>
#include <tuple>

namespace tinprov::detail::indexing {

/// A number, or a time of `std::chrono`.
template <class T>
concept PlainClock = Clock<T> && Packable<T>;

/// All that an index knows of its stream.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time>
struct Tables {
    using policy_type = Policy;
    using quantity_type = Q;
    using time_type = Time;

    RowColumn<Q> rows;
    RowLists<Q> arrivals;   ///< Self-transfers too.
    RowLists<Q> departures; ///< No self-transfers.
    Column<typename PackedJournal<Time>::Frame> time_frames;
    Column<std::byte> time_excesses;

    /// For a `Tables` or a `const Tables`, in the order in which they are stored after the rows.
    [[nodiscard]] static auto columns_of(auto& t) {
        return std::tie(t.arrivals.starts, t.arrivals.positions, t.arrivals.lowest, t.departures.starts,
                        t.departures.positions, t.departures.lowest, t.time_frames, t.time_excesses);
    }

    [[nodiscard]] Position end() const { return static_cast<Position>(rows.size()); }
    [[nodiscard]] std::size_t vertices() const { return arrivals.starts.size() - 1; }

    /// Even in forged bytes, a row's places can be added up without overflow.
    [[nodiscard]] Row<Q> row(Position position) const {
        Row<Q> found = rows[position];
        if (rows.is_stored()) verify(is_possible(found));
        return found;
    }

    /// The stretch that a row in the lists of departures takes. Only forged lists have a self-transfer.
    [[nodiscard]] Stretch<Q> departure(Position position) const {
        const Row<Q> found = row(position);
        verify(found.moves());
        return departure_of<Policy>(found);
    }

    [[nodiscard]] Time time(Position position) const {
        return PackedJournal<Time>::unpack(
            position, [&](std::size_t frame) { return time_frames[frame]; },
            [&](std::size_t start, std::size_t count) { return time_excesses.slice(start, count).data(); });
    }

    /// The moment after the rows at a time.
    [[nodiscard]] Position moment_after(const Time& latest) const {
        return static_cast<Position>(
            count_early(rows.size(), [&](std::size_t i) { return time(static_cast<Position>(i)) <= latest; }));
    }

    /// The stretch of its line that `v` holds, if it is not terminal.
    [[nodiscard]] Stretch<Q> held(VertexId v, Position moment) const {
        const Slots in = arrivals.before(arrivals.of(v), moment);
        const Slots out = departures.before(departures.of(v), moment);
        if (in.empty()) return {};
        const Position arrived = arrivals.positions[in.last - 1];
        Stretch<Q> all{Q{}, row(arrived).arrival().high};
        if (out.empty()) return all;
        const Position left = departures.positions[out.last - 1];
        const Stretch<Q> rest = Line<Policy, Q>::left_after(all, departure(left));
        return arrived > left ? Stretch<Q>{rest.low, all.high} : rest;
    }

private:
    [[nodiscard]] bool is_possible(const Row<Q>& r) const {
        if (r.quantity < Q{} || r.from < Q{} || r.to < Q{} || sum_overflows(r.to, r.arrives())) return false;
        if (r.quantity == Q{}) return r.source == 0 && r.destination == 0;
        return r.source < vertices() && r.destination < vertices() &&
               !(r.moves() && Line<Policy, Q>::overflows(r.from, r.quantity));
    }
};

} // namespace tinprov::detail::indexing
