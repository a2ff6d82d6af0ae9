// From the user's interactions to a tracker's types.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/clock.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>

#include <concepts>
#include <cstdint>
#include <limits>
#include <ranges>
#include <stdexcept>
#include <type_traits>

namespace tinprov::detail {

/// An argument that loses nothing on its way to `T`. Braces alone would not do: GCC only warns of narrowing.
template <class T>
struct Exactly {
    template <KeepsValue<T> From>
    constexpr Exactly(const From& from) : value(clamped<T>(from)), is_in_range(is_in_range_of<T>(from)) {}

    /// Of any other number, only a constant that `T` holds.
    template <std::convertible_to<T> From>
        requires(std::is_arithmetic_v<From> && !KeepsValue<From, T>)
    consteval Exactly(From from) : value(static_cast<T>(from)) {
        if (static_cast<From>(value) != from || (value < T{}) != (from < From{}))
            throw std::invalid_argument("the constant would lose digits");
    }

    T value;
    bool is_in_range = true; ///< Or else `value` is the nearest time that there is.
};

/// What `process({source, destination, time, quantity})` builds.
template <class Quantity, class Time>
struct Record {
    AnyId source;
    AnyId destination;
    Exactly<Time> time;
    Exactly<Quantity> quantity;
};

template <class I, class Quantity, class Time>
concept Suits = KeepsDigits<GivenQuantity<I>, Quantity> && KeepsValue<GivenTime<I>, Time>;

/// Fails to compile, with one message that says why an interaction does not suit a tracker.
template <Interaction I, class Quantity, class Time>
void explain_misfit() {
    static_assert(KeepsDigits<GivenQuantity<I>, Quantity>,
                  "the interaction's quantity would lose digits; give its type as in Tracker<Policy, Quantity>");
    static_assert(std::is_convertible_v<GivenTime<I>, Time>,
                  "the interaction has another type of time; give that as in Tracker<Policy, Quantity, Time>");
    static_assert(!std::convertible_to<GivenTime<I>, Time> || KeepsValue<GivenTime<I>, Time>,
                  "the interaction's time would lose digits; give its type as in Tracker<Policy, Quantity, Time>");
}

template <Clock Time, Interaction I>
[[nodiscard]] constexpr bool has_time_in_range(const I& interaction) {
    if constexpr (requires { interaction.time.is_in_range; })
        return interaction.time.is_in_range;
    else if constexpr (CountsTicks<Time>)
        return is_in_range_of<Time>(InteractionTraits<I>::time(interaction));
    else
        return true;
}

/// An id of any integer type. One that is negative or too wide comes out past every limit.
template <std::integral T>
[[nodiscard]] constexpr std::uint64_t widened(T id) {
    const auto wide = static_cast<std::uint64_t>(id);
    return static_cast<T>(wide) == id ? wide : std::numeric_limits<std::uint64_t>::max();
}

/// A range of stored interactions. One that computes them, as `views::transform` does, is read once and in order.
template <class R>
concept CanReadAhead = std::ranges::random_access_range<R> &&
                       std::sized_sentinel_for<std::ranges::sentinel_t<R>, std::ranges::iterator_t<R>> &&
                       std::is_lvalue_reference_v<std::ranges::range_reference_t<R>>;

} // namespace tinprov::detail

template <class Quantity, class Time>
struct tinprov::InteractionTraits<tinprov::detail::Record<Quantity, Time>> {
    static VertexId source(const auto& record) { return record.source; }
    static VertexId destination(const auto& record) { return record.destination; }
    static Time time(const auto& record) { return record.time.value; }
    static Quantity quantity(const auto& record) { return record.quantity.value; }
};
