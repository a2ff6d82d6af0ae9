// What the library asks of a quantity, and where floating-point and exact types part ways.
#pragma once

#include <concepts>
#include <limits>

namespace tinprov::detail {

/// A value-initialised number is zero. A bounded one specialises `std::numeric_limits`, or checks its own sums.
template <class T>
concept Number = std::regular<T> && std::totally_ordered<T> && !std::same_as<T, bool> && requires(const T& a) {
    static_cast<T>(a + a);
    static_cast<T>(a - a);
    static_cast<double>(a);
};

/// Whether `To` has room for the digits of `From`. Types that describe no limits answer by being convertible.
template <class From, class To>
consteval bool holds_digits() {
    using F = std::numeric_limits<From>;
    using T = std::numeric_limits<To>;
    if (!F::is_specialized || !T::is_specialized) return true;
    if (T::is_integer && !F::is_integer) return false;
    return !T::is_bounded ||
           (F::is_bounded && (F::radix == T::radix ? F::digits <= T::digits : F::digits10 < T::digits10));
}

template <class From, class To>
concept KeepsDigits = std::convertible_to<From, To> && holds_digits<From, To>();

/// Quantities need only keep their digits, since a negative one is rejected. Times need their sign too.
template <class From, class To>
concept KeepsValue = KeepsDigits<From, To> && (!std::signed_integral<From> || !std::unsigned_integral<To>);

/// For any type with `==`, such as a tuple that may have a NaN in it.
template <std::equality_comparable T>
[[nodiscard]] constexpr bool is_nan(const T& x) {
    return !(x == x); // NOLINT(misc-redundant-expression)
}

/// Above zero, and finite.
template <class T>
[[nodiscard]] constexpr bool is_positive_amount(const T& x) {
    if constexpr (std::numeric_limits<T>::has_infinity)
        return x > T{} && x <= std::numeric_limits<T>::max();
    else
        return x > T{};
}

template <class T>
[[nodiscard]] constexpr bool is_amount(const T& x) {
    return x == T{} || is_positive_amount(x);
}

/// For two amounts.
template <Number Q>
[[nodiscard]] constexpr bool sum_overflows(const Q& a, const Q& b) {
    if constexpr (std::floating_point<Q>)
        return a + b > std::numeric_limits<Q>::max();
    else if constexpr (std::numeric_limits<Q>::is_bounded)
        return a > static_cast<Q>(std::numeric_limits<Q>::max() - b);
    else
        return false;
}

/// What rounding may leave over from operands as large as `scale`: 2^-50 of it in double, 2^-21 in float.
template <Number Q>
[[nodiscard]] constexpr Q dust_of([[maybe_unused]] const Q& scale) {
    if constexpr (std::floating_point<Q>)
        return scale * (4 * std::numeric_limits<Q>::epsilon());
    else
        return Q{};
}

/// Whether `a` is more than `b`, and by more than dust.
template <Number Q>
[[nodiscard]] constexpr bool exceeds(const Q& a, const Q& b, [[maybe_unused]] const Q& dust) {
    if constexpr (std::floating_point<Q>)
        return a - b > dust;
    else
        return a > b;
}

} // namespace tinprov::detail
