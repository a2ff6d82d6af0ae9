// The usual mistakes in a call of `process`. Each matches a deleted overload, whose line says what to do.
#pragma once

#include <tinprov/interaction.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/transaction.hpp>

#include <concepts>
#include <ranges>
#include <string_view>
#include <type_traits>

namespace tinprov::detail {

/// `T`, or the elements of a range.
template <class T>
struct ElementOf : std::type_identity<T> {};
template <std::ranges::input_range T>
struct ElementOf<T> : std::type_identity<std::ranges::range_value_t<T>> {};

template <class T>
concept NoInteraction = !Interaction<T> && !InteractionStream<T> && !InteractionStream<const T> &&
                        !Transaction<typename ElementOf<T>::type>;

template <class T>
concept HasTraits =
    requires(const typename ElementOf<T>::type& r) { InteractionTraits<typename ElementOf<T>::type>::source(r); };

template <class T>
concept IdsAreNoIntegers = NoInteraction<T> && HasTraits<T>;

template <class T>
concept MembersAreMissing = NoInteraction<T> && !HasTraits<T>;

// The same for an interaction in braces.
struct AnyValue {
    AnyValue(const auto& /*value*/) {}
};

struct AnyText {
    AnyText(const std::convertible_to<std::string_view> auto& /*text*/) {}
};

template <class Time>
struct AnyOtherTime {
    template <class T>
        requires(!std::convertible_to<T, Time>)
    AnyOtherTime(const T& /*time*/) {}
};

struct BracesWithNames {
    AnyText source;
    AnyText destination;
    AnyValue time;
    AnyValue quantity;
};

template <class Time>
struct BracesWithOtherTime {
    AnyId source;
    AnyId destination;
    AnyOtherTime<Time> time;
    AnyValue quantity;
};

} // namespace tinprov::detail
