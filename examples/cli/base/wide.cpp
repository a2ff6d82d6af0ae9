#include "base/wide.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

namespace cli {

// NOLINTBEGIN(cppcoreguidelines-pro-bounds-constant-array-index): each loop is within the eight words.

std::size_t Wide::used_words() const {
    std::size_t count = words_.size();
    while (count > 0 && words_[count - 1] == 0) --count;
    return count;
}

/// The top two words have more bits than a double, and the lowest of those stands for all the words below.
Wide::operator double() const {
    const std::size_t used = used_words();
    if (used <= 2) return static_cast<double>(static_cast<Uint128>(*this));
    const auto below = std::span(words_).first(used - 2);
    const bool has_more = std::ranges::any_of(below, [](std::uint64_t word) { return word != 0; });
    const Uint128 top = (Uint128{words_[used - 1]} << 64U) | words_[used - 2] | (has_more ? 1U : 0U);
    return std::ldexp(static_cast<double>(top), static_cast<int>(64 * below.size()));
}

std::string Wide::str() const {
    constexpr std::uint64_t nineteen_digits = 10'000'000'000'000'000'000U;
    Wide rest = *this;
    std::string low;
    for (std::size_t used = used_words(); used > 1; used = rest.used_words()) {
        Uint128 remainder = 0;
        for (std::size_t i = used; i-- > 0; remainder %= nineteen_digits) {
            remainder = (remainder << 64U) | rest.words_[i];
            rest.words_[i] = static_cast<std::uint64_t>(remainder / nineteen_digits);
        }
        low.insert(0, fmt::format("{:019}", static_cast<std::uint64_t>(remainder)));
    }
    return std::to_string(rest.words_[0]) + low;
}

Wide& Wide::operator+=(const Wide& other) {
    Uint128 sum = 0;
    for (std::size_t i = 0; i < words_.size(); ++i) {
        sum = (sum >> 64U) + words_[i] + other.words_[i];
        words_[i] = static_cast<std::uint64_t>(sum);
    }
    return *this;
}

Wide& Wide::operator-=(const Wide& other) {
    Uint128 difference = 0;
    for (std::size_t i = 0; i < words_.size(); ++i) {
        difference = Uint128{words_[i]} - other.words_[i] - (difference >> 127U);
        words_[i] = static_cast<std::uint64_t>(difference);
    }
    return *this;
}

Wide& Wide::operator*=(std::uint64_t factor) {
    Uint128 product = 0;
    for (std::uint64_t& word : words_) {
        product = (product >> 64U) + (Uint128{word} * factor);
        word = static_cast<std::uint64_t>(product);
    }
    return *this;
}

Wide& Wide::operator&=(const Wide& other) {
    for (std::size_t i = 0; i < words_.size(); ++i) words_[i] &= other.words_[i];
    return *this;
}

Wide& Wide::operator<<=(unsigned bits) {
    const auto word_at = [&](std::size_t i) { return i < words_.size() ? words_[i] : 0; }; // An index may wrap.
    for (std::size_t i = words_.size(); i-- > 0;) {
        const Uint128 pair = (Uint128{word_at(i - (bits / 64))} << 64U) | word_at(i - (bits / 64) - 1);
        words_[i] = static_cast<std::uint64_t>((pair << (bits % 64)) >> 64U);
    }
    return *this;
}

Wide& Wide::operator>>=(unsigned bits) {
    const auto word_at = [&](std::size_t i) { return i < words_.size() ? words_[i] : 0; };
    for (std::size_t i = 0; i < words_.size(); ++i) {
        const Uint128 pair = (Uint128{word_at(i + (bits / 64) + 1)} << 64U) | word_at(i + (bits / 64));
        words_[i] = static_cast<std::uint64_t>(pair >> (bits % 64));
    }
    return *this;
}

bool operator==(const Wide& a, const Wide& b) { return a.words_ == b.words_; }

std::strong_ordering operator<=>(const Wide& a, const Wide& b) {
    std::size_t i = a.words_.size() - 1;
    while (i > 0 && a.words_[i] == b.words_[i]) --i;
    return a.words_[i] <=> b.words_[i];
}

// NOLINTEND(cppcoreguidelines-pro-bounds-constant-array-index)

Wide times_power_of_ten(Wide number, int exponent) {
    for (; exponent > 0; --exponent) number *= 10;
    return number;
}

} // namespace cli
