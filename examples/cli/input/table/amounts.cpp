#include "input/table/amounts.hpp"

#include "base/digits.hpp"
#include "base/uint128.hpp"

#include <array>
#include <concepts>
#include <limits>

namespace cli {
namespace {

constexpr int word_digits = std::numeric_limits<std::uint64_t>::digits10;

constexpr auto powers_of_ten = [] {
    std::array<std::uint64_t, word_digits + 1> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers.at(i) = 10 * powers.at(i - 1);
    return powers;
}();

/// Gives the digits a word's worth at a time: ten to the power of their number, and their value.
void for_each_word(std::string_view digits, std::invocable<std::uint64_t, std::uint64_t> auto use) {
    while (!digits.empty()) {
        const std::string_view part = digits.substr(0, word_digits);
        use(powers_of_ten.at(part.size()), value_of(part));
        digits.remove_prefix(part.size());
    }
}

} // namespace

std::optional<Uint128> short_units(const Decimal& amount, int scale) {
    const int zeros = amount.exponent + scale;
    if (zeros < 0 || zeros > word_digits || amount.digits() + zeros > 2 * word_digits) return std::nullopt;
    Uint128 units = 0;
    const auto append = [&](std::uint64_t factor, std::uint64_t value) { units = (units * factor) + value; };
    for_each_word(amount.high, append);
    for_each_word(amount.low, append);
    return units * powers_of_ten.at(static_cast<std::size_t>(zeros));
}

void Amounts::refine(int scale) {
    if (scale <= scale_) return;
    for (std::size_t row = 0; row < size(); ++row) append_zeros(row, scale - scale_);
    scale_ = scale;
}

void Amounts::push_back(const Decimal& amount) {
    const std::optional<Uint128> units = short_units(amount, scale_);
    push_back_units(units.value_or(0));
    if (!units) set(size() - 1, amount);
}

void Amounts::set(std::size_t row, const Decimal& amount) {
    for (auto& word : words_) word[row] = 0;
    refine(amount.decimals());
    for (const std::string_view digits : {amount.high, amount.low})
        for_each_word(digits, [&](std::uint64_t factor, std::uint64_t value) { multiply_and_add(row, factor, value); });
    append_zeros(row, amount.exponent + scale_);
}

void Amounts::set_units(std::size_t row, Wide units) {
    for (std::size_t i = 0; i < words_.size() || units != 0; ++i, units >>= 64U) {
        if (i == words_.size()) widen();
        words_[i][row] = static_cast<std::uint64_t>(units);
    }
}

void Amounts::widen() {
    words_.emplace_back();
    words_.back().resize(size());
}

void Amounts::append_zeros(std::size_t row, int count) {
    for (; count > 0; count -= word_digits)
        multiply_and_add(row, powers_of_ten.at(static_cast<std::size_t>(std::min(count, word_digits))), 0);
}

void Amounts::multiply_and_add(std::size_t row, std::uint64_t factor, std::uint64_t addend) {
    for (auto& word : words_) {
        const Uint128 product = (Uint128{word[row]} * factor) + addend;
        word[row] = static_cast<std::uint64_t>(product);
        addend = static_cast<std::uint64_t>(product >> 64U);
    }
    if (addend == 0) return;
    widen();
    words_.back()[row] = addend;
}

} // namespace cli
