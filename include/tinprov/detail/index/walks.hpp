// Answers by following stretches from line to line. No lot is ever kept.
#pragma once

#include <tinprov/detail/index/places.hpp>
#include <tinprov/detail/index/row_lists.hpp>
#include <tinprov/detail/index/rules.hpp>
#include <tinprov/detail/index/tables.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <vector>

namespace tinprov::detail::indexing {

/// About as many visits as it would cost to replay so many rows.
[[nodiscard]] constexpr std::size_t visits_like_replay(std::size_t rows) { return 8 * rows; }

/// Counts down the rows that a walk may visit. A walk costs its lots times their hops, which can be quadratic in the
/// rows.
class Effort {
public:
    explicit Effort(std::size_t& visits) : left_(&visits) {}

    [[nodiscard]] bool allows_visit() {
        is_spent_ = *left_ == 0;
        if (!is_spent_) --*left_;
        return !is_spent_;
    }

    [[nodiscard]] bool is_spent() const { return is_spent_; }

private:
    std::size_t* left_;
    bool is_spent_ = false;
};

/// Divides a stretch among rows, from its top down. `next(place)` finds the row that has what lies just under a place,
/// and `extent(position)` says how far a row reaches. Each piece goes to `in_row`, or to `in_none`.
template <ExactNumber Q>
void divide(Stretch<Q> rest, Effort& effort, std::invocable<const Q&> auto next, std::invocable<Position> auto extent,
            std::invocable<Position, const Stretch<Q>&> auto in_row, std::invocable<const Q&> auto in_none) {
    while (!rest.empty() && effort.allows_visit()) {
        const std::optional<Position> position = next(rest.high);
        if (!position) return in_none(rest.size());
        const Stretch<Q> row = extent(*position);
        const Stretch<Q> piece{std::max(rest.low, row.low), std::clamp(row.high, rest.low, rest.high)};
        if (piece.high < rest.high) in_none(excess(rest.high, piece.high));
        if (!piece.empty()) in_row(*position, piece);
        rest.high = std::min(piece.low, piece.high);
    }
}

/// What a backward walk reports to. A *route* is a number that stands for the rows from some point to the holder.
template <class T, class Q>
concept RouteTally = requires(T& tally, Position position, std::size_t route, Origin origin, const Q& quantity) {
    { tally.extend(route, position) } -> std::same_as<std::size_t>;
    tally.born(route, origin, quantity);
};

/// From what a vertex holds to where it was born. A place was filled by the last arrival before then that starts at
/// or below it. That arrival's part maps to a stretch of its source's line, and so on.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time, RouteTally<Q> Tally>
class BackwardWalk {
public:
    BackwardWalk(const Tables<Policy, Q, Time>& tables, const Rules& rules, Effort& effort, Tally& tally)
        : tables_(&tables), rules_(&rules), effort_(&effort), tally_(&tally) {}

    /// The holder's own route is 0.
    void start_at(VertexId holder, Position moment) {
        const RowLists<Q>& arrivals = tables_->arrivals;
        if (rules_->terminals.contains(holder)) {
            const Slots slots = arrivals.before(arrivals.of(holder), moment);
            for (std::size_t slot = slots.first; slot < slots.last; ++slot) {
                const Position position = arrivals.positions[slot];
                cross(position, {Q{}, tables_->row(position).quantity}, 0);
            }
        } else {
            pending_.push_back({holder, moment, tables_->held(holder, moment), 0});
        }
        while (!pending_.empty() && !effort_->is_spent()) {
            const Piece piece = pending_.back();
            pending_.pop_back();
            follow(piece);
        }
    }

private:
    struct Piece {
        VertexId vertex;
        Position moment;
        Stretch<Q> stretch;
        std::size_t route;
    };

    void follow(const Piece& piece) {
        const RowLists<Q>& arrivals = tables_->arrivals;
        Slots slots = arrivals.of(piece.vertex);
        if constexpr (Line<Policy, Q>::reuses_places) slots = arrivals.before(slots, piece.moment);
        const auto extent = [&](Position position) { return tables_->row(position).arrival(); };
        const auto next = [&](const Q& place) -> std::optional<Position> {
            const auto slot = arrivals.last_below(slots, place, [&](Position p) { return extent(p).low; });
            if (!slot) return std::nullopt;
            slots.last = *slot;
            return arrivals.positions[*slot];
        };
        divide(
            piece.stretch, *effort_, next, extent,
            [&](Position position, const Stretch<Q>& stretch) {
                cross(position, stretch.lowered(extent(position).low), piece.route);
            },
            [&](const Q& quantity) { tally_->born(piece.route, Origin::vertex(piece.vertex), quantity); });
    }

    void cross(Position position, const Stretch<Q>& part, std::size_t later_route) {
        const Row<Q> row = tables_->row(position);
        const std::size_t route = row.moves() ? tally_->extend(later_route, position) : later_route;
        if (const auto mark = rules_->mark_of(position))
            return tally_->born(route, Origin::mark(mark->id), part.size());

        const bool relays = row.moves() && !rules_->terminals.contains(row.source);
        const Stretch<Q> drawn = relays ? Line<Policy, Q>::drawn_for(row, part) : Stretch<Q>{};
        if (drawn.size() < part.size())
            tally_->born(route, Origin::vertex(row.source), excess(part.size(), drawn.size()));
        if (!drawn.empty()) pending_.push_back({row.source, position, drawn, route});
    }

    const Tables<Policy, Q, Time>* tables_;
    const Rules* rules_;
    Effort* effort_;
    Tally* tally_;
    std::vector<Piece> pending_;
};

/// The mirror image: from an origin's births to the vertices that hold them at a moment. `hold` is told each piece.
template <ReceiptOrder Policy, ExactNumber Q, PlainClock Time, std::invocable<VertexId, const Q&> Hold>
class ForwardWalk {
public:
    ForwardWalk(const Tables<Policy, Q, Time>& tables, const Rules& rules, Effort& effort, Position moment, Hold hold)
        : tables_(&tables), rules_(&rules), effort_(&effort), moment_(moment), hold_(hold) {}

    void start_at(Origin origin) {
        if (origin.kind == Origin::Kind::mark) {
            for (const auto& [position, mark] : rules_->marks)
                if (mark.id == origin.id && position < moment_) bear(position, tables_->row(position).quantity);
        } else if (origin.kind == Origin::Kind::vertex && origin.id < tables_->vertices()) {
            bear_all(tables_->departures, origin.id);
            bear_all(tables_->arrivals, origin.id); // For its self-transfers.
        }
    }

private:
    struct Piece {
        VertexId vertex;
        Position moment;
        Stretch<Q> stretch;
    };

    void bear_all(const RowLists<Q>& lists, VertexId source) {
        const Slots slots = lists.before(lists.of(source), moment_);
        for (std::size_t slot = slots.first; slot < slots.last; ++slot) {
            const Position position = lists.positions[slot];
            const Row<Q> row = tables_->row(position);
            if (row.source != source || rules_->mark_of(position)) continue;
            if (rules_->terminals.contains(source))
                bear(position, row.quantity);
            else
                bear(position, row.moves() ? excess(row.quantity, tables_->held(source, position).size()) : row.from);
        }
    }

    /// What is born in a row is the last part of it.
    void bear(Position position, const Q& born) {
        const Row<Q> row = tables_->row(position);
        if (born == Q{}) return;
        if (rules_->terminals.contains(row.destination)) return hold_(row.destination, born);
        arrive(position, {excess(row.arrives(), born), row.arrives()});
        while (!pending_.empty() && !effort_->is_spent()) {
            const Piece piece = pending_.back();
            pending_.pop_back();
            follow(piece);
        }
    }

    void arrive(Position position, const Stretch<Q>& part) {
        const Row<Q> row = tables_->row(position);
        verify(part.high <= row.arrives());
        pending_.push_back({row.destination, position, part.raised(row.to)});
    }

    /// A place in a queue is emptied once. One in a stack is emptied by the first later departure that reaches it.
    void follow(const Piece& piece) {
        if (rules_->terminals.contains(piece.vertex)) return hold_(piece.vertex, piece.stretch.size());
        constexpr bool is_stack = Line<Policy, Q>::reuses_places;
        const RowLists<Q>& departures = tables_->departures;
        Slots slots = departures.before(departures.of(piece.vertex), moment_);
        if constexpr (is_stack) slots = departures.since(slots, piece.moment);
        const auto extent = [&](Position position) { return tables_->departure(position); };
        const auto low_of = [&](Position position) { return extent(position).low; };
        const auto next = [&](const Q& place) -> std::optional<Position> {
            const auto slot =
                is_stack ? departures.first_below(slots, place, low_of) : departures.last_below(slots, place, low_of);
            if (!slot) return std::nullopt;
            slots = is_stack ? Slots{*slot + 1, slots.last} : Slots{slots.first, *slot};
            return departures.positions[*slot];
        };
        divide(
            piece.stretch, *effort_, next, extent,
            [&](Position position, const Stretch<Q>& stretch) {
                if (!rules_->mark_of(position))
                    arrive(position, Line<Policy, Q>::part_of(tables_->row(position), stretch));
            },
            [&](const Q& quantity) { hold_(piece.vertex, quantity); });
    }

    const Tables<Policy, Q, Time>* tables_;
    const Rules* rules_;
    Effort* effort_;
    Position moment_;
    Hold hold_;
    std::vector<Piece> pending_;
};

} // namespace tinprov::detail::indexing
