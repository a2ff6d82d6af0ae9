#include "base/instant.hpp"

#include "base/decimal.hpp"
#include "base/errors.hpp"
#include "base/text.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <limits>
#include <optional>
#include <utility>

namespace cli {
namespace {

constexpr int fraction_digits = 18;
constexpr std::uint64_t one = 1'000'000'000'000'000'000;
constexpr auto latest = std::numeric_limits<std::int64_t>::max();

using Ticks = boost::multiprecision::checked_int256_t;

Ticks ticks(Instant instant) { return (Ticks(instant.whole) * one) + instant.fraction; }

/// Never negative.
Ticks modulo(const Ticks& a, const Ticks& b) { return ((a % b) + b) % b; }

std::optional<Instant> from_ticks(const Ticks& count) {
    const Ticks fraction = modulo(count, one);
    const Ticks whole = (count - fraction) / one;
    if (whole > latest) return std::nullopt;
    return Instant{static_cast<std::int64_t>(whole), static_cast<std::uint64_t>(fraction)};
}

Instant negated(Instant instant) {
    return instant.fraction == 0 ? Instant{-instant.whole, 0} : Instant{-instant.whole - 1, one - instant.fraction};
}

Instant from_number(const Decimal& number) {
    if (number.decimals() > fraction_digits) throw BadValue("has more than 18 decimals, which is too fine for a time");
    const auto whole = number.whole_digits() > 19 ? ~std::uint64_t{0} : number.units<std::uint64_t>(0);
    if (std::cmp_greater(whole, latest)) throw BadValue("is 2^63 or more, which is too large for a time");
    const Instant magnitude{static_cast<std::int64_t>(whole),
                            number.decimals() == 0 ? 0 : number.slice<std::uint64_t>(-fraction_digits, 0)};
    return number.negative ? negated(magnitude) : magnitude;
}

/// Reads ISO 8601's extended format, with a space allowed for the T.
class IsoParser {
public:
    explicit IsoParser(std::string_view text) : rest_(text) {}

    WrittenTime parse() {
        WrittenTime time{{date(), 0}, TimeForm::local};
        if (take("Tt ")) {
            time.instant.whole += hours_and_minutes(true);
            if (take(":")) time.instant.whole += number(2, 60); // A leap second counts as the next minute's first.
            if (take(".,")) time.instant.fraction = fraction();
            rest_ = trimmed(rest_);
            if (!rest_.empty()) time = {{time.instant.whole - offset(), time.instant.fraction}, TimeForm::zoned};
        }
        expect(rest_.empty());
        return time;
    }

private:
    static void expect(bool holds) {
        if (!holds) throw BadValue("is not a time; write a number, or ISO 8601 such as 2019-01-15T23:59:59");
    }

    bool take(std::string_view any) {
        const bool found = !rest_.empty() && any.find(rest_.front()) != std::string_view::npos;
        if (found) rest_.remove_prefix(1);
        return found;
    }

    int number(std::size_t digits, int most) {
        expect(rest_.size() >= digits && std::ranges::all_of(rest_.substr(0, digits), is_digit));
        int value = 0;
        for (const char c : rest_.substr(0, digits)) value = (value * 10) + (c - '0');
        rest_.remove_prefix(digits);
        if (value > most) throw BadValue("is not a time that a clock shows");
        return value;
    }

    std::int64_t date() {
        const std::chrono::year year(number(4, 9999));
        expect(take("-"));
        const int month = number(2, 99);
        expect(take("-"));
        const std::chrono::year_month_day day = year / month / number(2, 99);
        if (!day.ok()) throw BadValue("is not a day of the calendar");
        return std::chrono::sys_seconds(std::chrono::sys_days(day)).time_since_epoch().count();
    }

    int hours_and_minutes(bool needs_minutes) {
        const int hours = number(2, 23);
        const bool has_colon = take(":");
        expect(has_colon || !needs_minutes);
        return (3600 * hours) + (has_colon || !rest_.empty() ? 60 * number(2, 59) : 0);
    }

    std::uint64_t fraction() {
        expect(!rest_.empty() && is_digit(rest_.front()));
        std::uint64_t value = 0;
        for (std::uint64_t place = one / 10; place > 0 && !rest_.empty() && is_digit(rest_.front()); place /= 10)
            value += place * static_cast<std::uint64_t>(number(1, 9));
        return value;
    }

    int offset() {
        if (take("Zz")) return 0;
        if (rest_ == "UTC") {
            rest_ = {};
            return 0;
        }
        if (take("-")) return -hours_and_minutes(false);
        expect(take("+"));
        return hours_and_minutes(false);
    }

    std::string_view rest_;
};

/// Empty, or a point and digits.
std::string fraction_text(std::uint64_t fraction) {
    return decimal_text(std::to_string(fraction), -fraction_digits).substr(1);
}

} // namespace

WrittenTime parse_time(std::string_view text) {
    if (text.empty()) throw BadValue("is empty, where a time belongs");
    if (const std::optional<Decimal> number = parse_decimal(text)) return {from_number(*number), TimeForm::number};
    return IsoParser(text).parse();
}

Instant parse_span(std::string_view text) {
    constexpr std::string_view units = "smhdw";
    constexpr std::array seconds{1, 60, 3600, 86'400, 604'800};
    const std::size_t unit = text.empty() ? std::string_view::npos : units.find(text.back());
    const bool has_unit = unit != std::string_view::npos;
    const std::optional<Decimal> number = parse_decimal(text.substr(0, text.size() - (has_unit ? 1 : 0)));
    if (!number || number->negative || number->is_zero())
        throw BadValue("is not a span of time; write a positive number, with s, m, h, d or w if you like");
    const std::optional<Instant> span = from_ticks(ticks(from_number(*number)) * (has_unit ? seconds.at(unit) : 1));
    if (!span) throw BadValue("is too long a span of time");
    return *span;
}

std::string_view describe(TimeForm form) {
    if (form == TimeForm::number) return "a number";
    return form == TimeForm::local ? "a date with no offset" : "a date with an offset";
}

std::string time_text(Instant instant, TimeForm form) {
    if (form == TimeForm::number) {
        const Instant magnitude = instant.whole < 0 ? negated(instant) : instant;
        return fmt::format("{}{}{}", instant.whole < 0 ? "-" : "", magnitude.whole, fraction_text(magnitude.fraction));
    }
    const std::chrono::sys_seconds second{std::chrono::seconds(instant.whole)};
    const auto midnight = std::chrono::floor<std::chrono::days>(second);
    const std::chrono::year_month_day day(midnight);
    const std::chrono::hh_mm_ss clock(second - midnight);
    return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}{}{}", int{day.year()}, unsigned{day.month()},
                       unsigned{day.day()}, clock.hours().count(), clock.minutes().count(), clock.seconds().count(),
                       fraction_text(instant.fraction), form == TimeForm::zoned ? "Z" : "");
}

Instant Grid::first_from(Instant instant) const {
    return modulo(ticks(instant) - ticks(origin_), ticks(step_)) == 0 ? instant : first_after(instant);
}

Instant Grid::first_after(Instant instant) const {
    const Ticks past = modulo(ticks(instant) - ticks(origin_), ticks(step_));
    const std::optional<Instant> next = from_ticks(ticks(instant) - past + ticks(step_));
    if (!next) throw InputError("--every steps past 2^63, the last time that there is; choose a shorter span");
    return *next;
}

double Grid::steps(Instant from, Instant to) const {
    return static_cast<double>(ticks(to) - ticks(from)) / static_cast<double>(ticks(step_));
}

} // namespace cli
