#include "base/decimal.hpp"

#include "base/errors.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

namespace cli {
namespace {

bool take_is_negative(std::string_view& text) { return !take(text, "+") && take(text, "-"); }

/// Saturates far past any limit, so that the caller reports the number as too large or too fine.
std::optional<int> take_exponent(std::string_view& text) {
    if (!take(text, "e") && !take(text, "E")) return 0;
    const bool negative = take_is_negative(text);
    const std::string_view digits = take_digits(text);
    if (digits.empty()) return std::nullopt;
    int exponent = 0;
    for (const char c : digits) exponent = std::min((exponent * 10) + (c - '0'), 100'000'000);
    return negative ? -exponent : exponent;
}

int drop_trailing_zeros(std::string_view& digits) {
    int count = 0;
    for (; digits.ends_with('0'); ++count) digits.remove_suffix(1);
    return count;
}

void drop_leading_zeros(std::string_view& digits) {
    while (digits.starts_with('0')) digits.remove_prefix(1);
}

} // namespace

std::optional<Decimal> parse_decimal(std::string_view text) {
    Decimal number;
    number.negative = take_is_negative(text);
    number.high = take_digits(text);
    if (take(text, ".")) number.low = take_digits(text);
    const std::optional<int> exponent = take_exponent(text);
    if (number.digits() == 0 || !exponent || !text.empty()) return std::nullopt;

    drop_trailing_zeros(number.low);
    number.exponent = *exponent - static_cast<int>(number.low.size());
    if (number.low.empty()) number.exponent += drop_trailing_zeros(number.high);
    drop_leading_zeros(number.high);
    if (number.high.empty()) drop_leading_zeros(number.low);
    return number.is_zero() ? Decimal{} : number;
}

std::strong_ordering compare(const Decimal& a, const Decimal& b) {
    const auto sign = [](const Decimal& number) { return (number.is_zero() ? 0 : 1) * (number.negative ? -1 : 1); };
    const auto size = [](const Decimal& number) {
        std::string digits = std::string(number.high).append(number.low);
        digits.erase(digits.find_last_not_of('0') + 1);
        return std::pair(number.whole_digits(), digits);
    };
    if (sign(a) != sign(b) || a.is_zero()) return sign(a) <=> sign(b);
    return a.negative ? size(b) <=> size(a) : size(a) <=> size(b);
}

void check_amount(const Decimal& amount) {
    if (amount.negative) throw BadValue("is negative; swap the source and the destination");
    if (amount.whole_digits() > limits::whole_digits)
        throw BadValue(fmt::format("has more than {} digits before the point", limits::whole_digits));
    if (amount.decimals() > limits::decimals)
        throw BadValue(fmt::format("has more than {} decimals", limits::decimals));
}

Decimal parse_amount(std::string_view text) {
    const std::optional<Decimal> amount = parse_decimal(text);
    if (!amount) throw BadValue("is not an amount; write it like 1234.5, with no separators or units");
    check_amount(*amount);
    return *amount;
}

std::string decimal_text(std::string_view digits, int exponent) {
    drop_leading_zeros(digits);
    if (digits.empty()) return "0";
    exponent += drop_trailing_zeros(digits);
    if (exponent >= 0) return std::string(digits).append(static_cast<std::size_t>(exponent), '0');
    const auto decimals = static_cast<std::size_t>(-exponent);
    if (decimals >= digits.size()) return fmt::format("0.{:0>{}}", digits, decimals);
    return std::string(digits).insert(digits.size() - decimals, 1, '.');
}

std::string rounded_text(double value, int scale, int significant) {
    const std::string scientific = fmt::format("{:.{}e}", value, significant - 1);
    const std::optional<Decimal> number = parse_decimal(scientific);
    if (!number || number->is_zero()) return "0";
    const std::string digits = std::string(number->high).append(number->low);
    const int magnitude = number->whole_digits() - 1 - scale;
    if (magnitude >= -9) return decimal_text(digits, number->exponent - scale);
    return fmt::format("{}e{}", decimal_text(digits, 1 - number->digits()), magnitude);
}

} // namespace cli
