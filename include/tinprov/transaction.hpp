#pragma once

#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <limits>
#include <optional>
#include <ranges>
#include <vector>

namespace tinprov {
namespace detail {

template <class R>
concept LegRange = requires(const R& legs) {
    { legs } -> std::ranges::forward_range;
    { (*std::ranges::begin(legs)).vertex } -> Id;
    { (*std::ranges::begin(legs)).quantity } -> std::totally_ordered;
};

[[nodiscard]] std::optional<Mark> mark_of([[maybe_unused]] const auto& leg) {
    if constexpr (requires { leg.mark; })
        return leg.mark;
    else
        return std::nullopt;
}

} // namespace detail

/// Draws on its inputs, and then pays its outputs: a Bitcoin transaction, or an entry of a journal.
///
/// Each leg has a `vertex` and a `quantity`. The other members of `Leg` and `TransactionOf` are optional.
template <class T>
concept Transaction = requires(const T& transaction) {
    { transaction.time } -> std::totally_ordered;
    { transaction.inputs } -> detail::LegRange;
    { transaction.outputs } -> detail::LegRange;
};

/// Any input range of transactions, in order of time.
template <class R>
concept TransactionStream = std::ranges::input_range<R> && Transaction<std::ranges::range_value_t<R>>;

/// One input or one output of a transaction.
template <class Quantity>
struct Leg {
    VertexId vertex = 0;
    Quantity quantity{};
    std::optional<Mark> mark = {}; ///< It renames what an input puts in, or what an output gets.
};

/// A `Transaction` with every member that one can have.
template <class Quantity, class Time>
struct TransactionOf {
    Time time{};
    std::vector<Leg<Quantity>> inputs = {};
    std::vector<Leg<Quantity>> outputs = {};

    /// The vertex that gets what the outputs leave over, as a last output. Without it, they must leave nothing.
    std::optional<VertexId> fees = {};

    /// Makes it a *conversion*: what the inputs give is scaled to the outputs' total.
    bool converts = false;

    /// A conversion rounds exact lots to multiples of this. The outputs' total must be such a multiple.
    Quantity unit = static_cast<Quantity>(1);
};

/// In a `Transfer`, the end of a leg that is the transaction itself.
inline constexpr VertexId no_vertex = std::numeric_limits<VertexId>::max();

} // namespace tinprov
