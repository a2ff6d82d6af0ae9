// Where a row lies on the lines of its two vertices. Under FIFO and LIFO that depends on the balances alone.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>

namespace tinprov::detail::indexing {

template <class P>
concept ReceiptOrder = std::same_as<P, Fifo> || std::same_as<P, Lifo>;

/// A place is a sum of many quantities, so rounding would move a boundary between lots.
template <class Q>
concept ExactNumber = Number<Q> && !std::floating_point<Q>;

template <ExactNumber Q>
[[nodiscard]] Q plus(const Q& a, const Q& b) {
    return static_cast<Q>(a + b);
}

/// What `a` has beyond `b`, or zero.
template <ExactNumber Q>
[[nodiscard]] Q excess(const Q& a, const Q& b) {
    return static_cast<Q>(a - std::min(a, b));
}

/// The places from `low` up to `high`, on a vertex's line. Or a *part* of a row: the same within its quantity.
template <ExactNumber Q>
struct Stretch { // NOLINT(cppcoreguidelines-pro-type-member-init): trivial, so that a table need not touch it.
    Q low;
    Q high;

    [[nodiscard]] bool empty() const { return high <= low; }
    [[nodiscard]] Q size() const { return excess(high, low); }
    [[nodiscard]] Stretch raised(const Q& by) const { return {plus(low, by), plus(high, by)}; }
    [[nodiscard]] Stretch lowered(const Q& by) const { return {excess(low, by), excess(high, by)}; }

    /// Upside down, with 0 at `top`. What would lie below the bottom is cut off.
    [[nodiscard]] Stretch mirrored(const Q& top) const { return {excess(top, high), excess(top, low)}; }
};

/// An interaction and its two places. One of zero quantity is all zero.
template <ExactNumber Q>
struct Row { // NOLINT(cppcoreguidelines-pro-type-member-init): likewise.
    Q quantity;
    Q from; ///< Where it starts to draw on the source's line. In a self-transfer, which draws nothing, the shortfall.
    Q to;   ///< The end of the destination's line before it.
    VertexId source;
    VertexId destination;

    [[nodiscard]] bool moves() const { return source != destination; }
    [[nodiscard]] const Q& arrives() const { return moves() ? quantity : from; }
    [[nodiscard]] Stretch<Q> arrival() const { return {to, plus(to, arrives())}; }
};

/// How a policy draws on a line. What a vertex holds is always one stretch, and arrivals are added at its high end.
template <ReceiptOrder Policy, ExactNumber Q>
struct Line;

/// All that ever arrives forms a queue, and a payment takes from its front. No place is used twice. A shortfall takes
/// places past the last arrival, so a place that no arrival covers was born at the vertex.
template <ExactNumber Q>
struct Line<Fifo, Q> {
    static constexpr bool reuses_places = false;

    [[nodiscard]] static const Q& next_to_leave(const Stretch<Q>& held) { return held.low; }
    [[nodiscard]] static bool overflows(const Q& from, const Q& quantity) { return sum_overflows(from, quantity); }

    [[nodiscard]] static Stretch<Q> drawn_for(const Row<Q>& row, const Stretch<Q>& part) {
        return part.raised(row.from);
    }
    [[nodiscard]] static Stretch<Q> part_of(const Row<Q>& row, const Stretch<Q>& drawn) {
        return drawn.lowered(row.from);
    }

    [[nodiscard]] static Stretch<Q> left_after(const Stretch<Q>& held, const Stretch<Q>& departure) {
        return {departure.high, std::max(held.high, departure.high)};
    }
};

/// A place is a height in the stack. A payment takes from the top, and arrives upside down. Its shortfall would lie
/// below the bottom, and has no place at the source.
template <ExactNumber Q>
struct Line<Lifo, Q> {
    static constexpr bool reuses_places = true;

    [[nodiscard]] static const Q& next_to_leave(const Stretch<Q>& held) { return held.high; }
    [[nodiscard]] static bool overflows(const Q& /*from*/, const Q& /*quantity*/) { return false; }

    [[nodiscard]] static Stretch<Q> drawn_for(const Row<Q>& row, const Stretch<Q>& part) {
        return part.mirrored(row.from);
    }
    [[nodiscard]] static Stretch<Q> part_of(const Row<Q>& row, const Stretch<Q>& drawn) {
        return drawn.mirrored(row.from);
    }

    [[nodiscard]] static Stretch<Q> left_after(const Stretch<Q>& /*held*/, const Stretch<Q>& departure) {
        return {Q{}, departure.low};
    }
};

/// The stretch that a row takes from its source's line.
template <ReceiptOrder Policy, ExactNumber Q>
[[nodiscard]] Stretch<Q> departure_of(const Row<Q>& row) {
    return Line<Policy, Q>::drawn_for(row, {Q{}, row.quantity});
}

} // namespace tinprov::detail::indexing
