#pragma once

#include "base/uint128.hpp"

#include <array>
#include <compare>
#include <concepts>
#include <cstdint>
#include <limits>
#include <string>

namespace cli {

template <class T>
concept BuiltinInteger = (std::integral<T> && !std::same_as<T, bool>) || std::same_as<T, Uint128>;

/// An unsigned integer of 512 bits. It holds the sum of 10^16 of the largest amounts that `check_amount` passes, in
/// their finest unit, and wraps as a built-in one does.
///
/// Boost's would serve too, but nearly every file uses this type, and Boost's takes seconds to compile in each.
class Wide {
public:
    constexpr Wide() = default;

    /// `value` is not negative.
    template <BuiltinInteger T>
    constexpr Wide(T value) // NOLINT(*-explicit-*): it widens, as a built-in integer does.
        : words_{static_cast<std::uint64_t>(value), static_cast<std::uint64_t>(static_cast<Uint128>(value) >> 64U)} {}

    [[nodiscard]] static constexpr Wide max() {
        Wide all;
        all.words_.fill(~std::uint64_t{0});
        return all;
    }

    /// The lowest bits.
    template <BuiltinInteger T>
    explicit constexpr operator T() const {
        return static_cast<T>((Uint128{words_[1]} << 64U) | words_[0]);
    }

    /// Rounds to the nearest double.
    explicit operator double() const;

    /// In decimal digits.
    [[nodiscard]] std::string str() const;

    Wide& operator+=(const Wide& other);
    Wide& operator-=(const Wide& other);
    Wide& operator*=(std::uint64_t factor);
    Wide& operator&=(const Wide& other);
    Wide& operator<<=(unsigned bits);
    Wide& operator>>=(unsigned bits);

    friend Wide operator+(Wide a, const Wide& b) { return a += b; }
    friend Wide operator-(Wide a, const Wide& b) { return a -= b; }
    friend Wide operator*(Wide a, std::uint64_t factor) { return a *= factor; }
    friend Wide operator&(Wide a, const Wide& b) { return a &= b; }
    friend Wide operator<<(Wide a, unsigned bits) { return a <<= bits; }

    friend bool operator==(const Wide& a, const Wide& b);
    friend std::strong_ordering operator<=>(const Wide& a, const Wide& b);

private:
    /// The number of words below the leading zero ones.
    [[nodiscard]] std::size_t used_words() const;

    std::array<std::uint64_t, 8> words_{}; // The least significant first.
};

[[nodiscard]] Wide times_power_of_ten(Wide number, int exponent);

} // namespace cli

template <>
struct std::numeric_limits<cli::Wide> : std::numeric_limits<std::uint64_t> {
    static constexpr int digits = 512;
    static constexpr int digits10 = 154;

    static constexpr cli::Wide max() { return cli::Wide::max(); }
};
