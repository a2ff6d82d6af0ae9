// What the library asks of a time.
#pragma once

#include <concepts>
#include <cstdint>
#include <limits>
#include <ratio>
#include <type_traits>
#include <utility>

namespace tinprov::detail {

template <class T>
concept Clock = std::semiregular<T> && std::totally_ordered<T>;

/// The time of an opening balance.
template <Clock Time>
[[nodiscard]] constexpr Time earliest() {
    if constexpr (requires { Time(Time::min()); })
        return Time::min();
    else
        return std::numeric_limits<Time>::lowest();
}

/// A `std::chrono` duration or time point that counts in integers.
template <class T>
concept CountsTicks = std::integral<typename T::rep> && requires {
    T::period::num;
    T::min();
    T::max();
};

template <CountsTicks T>
[[nodiscard]] constexpr typename T::rep ticks_of(const T& time) {
    if constexpr (requires { time.time_since_epoch(); })
        return time.time_since_epoch().count();
    else
        return time.count();
}

/// Whether a value that converts to `To` stays in its range. `std::chrono` multiplies without checking, so the year
/// 9999 in days would overflow nanoseconds.
template <class To, class From>
[[nodiscard]] constexpr bool is_in_range_of([[maybe_unused]] const From& from) {
    if constexpr (CountsTicks<To> && CountsTicks<From>) {
        using Ticks = std::common_type_t<typename To::rep, std::intmax_t>;
        constexpr Ticks factor = std::ratio_divide<typename From::period, typename To::period>::num;
        return std::cmp_greater_equal(ticks_of(from), ticks_of(To::min()) / factor) &&
               std::cmp_less_equal(ticks_of(from), ticks_of(To::max()) / factor);
    } else {
        return true;
    }
}

/// `from` as a `To`, or if it is out of range, the first or the last one.
template <class To, class From>
[[nodiscard]] constexpr To clamped(const From& from) {
    if constexpr (CountsTicks<To> && CountsTicks<From>)
        if (!is_in_range_of<To>(from)) return from < From{} ? To::min() : To::max();
    return static_cast<To>(from);
}

} // namespace tinprov::detail
