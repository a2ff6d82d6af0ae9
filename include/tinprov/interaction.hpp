#pragma once

#include <concepts>
#include <ranges>
#include <type_traits>
#include <utility>

namespace tinprov {

/// How to read an interaction. Specialise it, with the same four functions, for a type whose members have other names.
template <class T>
struct InteractionTraits {};

template <class T>
    requires requires(const T& r) {
        r.source;
        r.destination;
        r.time;
        r.quantity;
    }
struct InteractionTraits<T> {
    static constexpr auto source(const T& r) { return r.source; }
    static constexpr auto destination(const T& r) { return r.destination; }
    static constexpr auto time(const T& r) { return r.time; }
    static constexpr auto quantity(const T& r) { return r.quantity; }
};

namespace detail {

template <class T>
concept Id = std::integral<std::remove_cvref_t<T>> && !std::same_as<std::remove_cvref_t<T>, bool>;

} // namespace detail

/// A quantity that moves from a source vertex to a destination vertex at a time.
template <class T>
concept Interaction = requires(const T& r) {
    { InteractionTraits<T>::source(r) } -> detail::Id;
    { InteractionTraits<T>::destination(r) } -> detail::Id;
    { InteractionTraits<T>::time(r) } -> std::totally_ordered;
    { InteractionTraits<T>::quantity(r) } -> std::totally_ordered;
};

/// Any input range of interactions, in order of time.
template <class R>
concept InteractionStream = std::ranges::input_range<R> && Interaction<std::ranges::range_value_t<R>>;

namespace detail {

/// The types in which an interaction gives its quantity and its time.
template <Interaction I>
using GivenQuantity = std::remove_cvref_t<decltype(InteractionTraits<I>::quantity(std::declval<I>()))>;
template <Interaction I>
using GivenTime = std::remove_cvref_t<decltype(InteractionTraits<I>::time(std::declval<I>()))>;

} // namespace detail
} // namespace tinprov
