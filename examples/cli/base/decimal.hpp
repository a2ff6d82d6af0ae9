// Numbers as they are written, with no rounding.
#pragma once

#include <algorithm>
#include <compare>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

/// The digits `high` and then `low`, times ten to the `exponent`. They do not start with a zero, nor do decimals end
/// with one.
struct Decimal {
    std::string_view high;
    std::string_view low;
    int exponent = 0;
    bool negative = false;

    [[nodiscard]] int digits() const { return static_cast<int>(high.size() + low.size()); }
    [[nodiscard]] bool is_zero() const { return digits() == 0; }
    [[nodiscard]] int whole_digits() const { return digits() + exponent; }
    [[nodiscard]] int decimals() const { return exponent < 0 ? -exponent : 0; }

    /// The digits that stand for 10^(end - 1) down to 10^lowest, as a number. `T` must hold that many.
    template <class T>
    [[nodiscard]] T slice(int lowest, int end) const {
        T value = 0;
        int place = whole_digits();
        for (const std::string_view part : {high, low}) {
            for (const char c : part) {
                --place;
                if (place >= lowest && place < end)
                    value = static_cast<T>((value * 10U) + static_cast<unsigned>(c - '0'));
            }
        }
        for (place = std::min(place, end); place > lowest; --place) value *= 10U;
        return value;
    }

    /// The magnitude times 10^scale, rounded down.
    template <class T>
    [[nodiscard]] T units(int scale) const {
        return slice<T>(-scale, whole_digits());
    }
};

/// Reads `12`, `-0.5`, `.5` or `1.2e18`. The result points into `text`.
[[nodiscard]] std::optional<Decimal> parse_decimal(std::string_view text);

[[nodiscard]] std::strong_ordering compare(const Decimal& a, const Decimal& b);

/// Throws `BadValue` for a number that is negative, or past the limits on digits.
void check_amount(const Decimal& amount);

/// Reads a plain number, as an option gives it, and checks it.
[[nodiscard]] Decimal parse_amount(std::string_view text);

/// Writes `digits` times ten to the `exponent`, with a point and no needless zeros.
[[nodiscard]] std::string decimal_text(std::string_view digits, int exponent);

/// Writes `value` over ten to the `scale`, to this many significant digits. Only a tiny number gets an exponent.
[[nodiscard]] std::string rounded_text(double value, int scale, int significant);

} // namespace cli
