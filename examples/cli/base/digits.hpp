// Runs of decimal digits, eight at a time: most of a large file's parsing is this.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace cli {

static_assert(std::endian::native == std::endian::little, "the first character must be a word's lowest byte");

[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// The eight characters from `at` on, of which each digit has become its value.
[[nodiscard]] inline std::uint64_t digit_values(std::string_view text, std::size_t at) {
    std::uint64_t word = 0;
    std::memcpy(&word, text.data() + at, sizeof word);
    return word ^ 0x3030'3030'3030'3030U;
}

/// Removes the leading digits, and returns them.
inline std::string_view take_digits(std::string_view& text) {
    // A byte above 9 has its high bit set, or gets it from the sum.
    const auto are_digits = [](std::uint64_t values) {
        return ((values | (values + 0x7676'7676'7676'7676U)) & 0x8080'8080'8080'8080U) == 0;
    };
    std::size_t count = 0;
    while (count + 8 <= text.size() && are_digits(digit_values(text, count))) count += 8;
    if (count > 0 && count + 8 > text.size() && are_digits(digit_values(text, text.size() - 8))) count = text.size();
    while (count < text.size() && is_digit(text[count])) ++count;
    const std::string_view digits = text.substr(0, count);
    text.remove_prefix(count);
    return digits;
}

/// The number that up to 19 decimal digits spell.
[[nodiscard]] inline std::uint64_t value_of(std::string_view digits) {
    // Joins neighbours into pairs, fours and one eight.
    const auto joined = [](std::uint64_t values) {
        values = ((values * 10) + (values >> 8U)) & 0x00FF'00FF'00FF'00FFU;
        values = ((values * 100) + (values >> 16U)) & 0x0000'FFFF'0000'FFFFU;
        return ((values * 10'000) + (values >> 32U)) & 0xFFFF'FFFFU;
    };
    std::uint64_t value = 0;
    if (digits.size() < 8) {
        for (const char c : digits) value = (value * 10) + static_cast<std::uint64_t>(c - '0');
        return value;
    }
    const std::size_t odd = ((digits.size() - 1) % 8) + 1;
    value = joined(digit_values(digits, 0) << (8 * (8 - odd)));
    for (std::size_t at = odd; at < digits.size(); at += 8)
        value = (value * 100'000'000) + joined(digit_values(digits, at));
    return value;
}

} // namespace cli
