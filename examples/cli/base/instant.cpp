#include "base/instant.hpp"

#include "base/decimal.hpp"
#include "base/errors.hpp"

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
constexpr auto latest = std::numeric_limits<std::int64_t>::max();

/// A count of 10^-18. An instant takes at most 123 bits, so a few can be added without overflow.
__extension__ using Ticks = __int128;

Ticks ticks(Instant instant) { return (Ticks{instant.whole} * ticks_in_one) + instant.fraction; }

/// Never negative.
Ticks modulo(Ticks a, Ticks b) { return ((a % b) + b) % b; }

std::optional<Instant> from_ticks(Ticks count) {
    const Ticks fraction = modulo(count, ticks_in_one);
    const Ticks whole = (count - fraction) / ticks_in_one;
    if (whole > latest) return std::nullopt;
    return Instant{static_cast<std::int64_t>(whole), static_cast<std::uint64_t>(fraction)};
}

Instant negated(Instant instant) {
    return instant.fraction == 0 ? Instant{-instant.whole, 0}
                                 : Instant{-instant.whole - 1, ticks_in_one - instant.fraction};
}

/// Empty, or a point and digits.
std::string fraction_text(std::uint64_t fraction) {
    return decimal_text(std::to_string(fraction), -fraction_digits).substr(1);
}

} // namespace

Instant instant_of(const Decimal& number) {
    if (number.decimals() > fraction_digits) throw BadValue("has more than 18 decimals, which is too fine for a time");
    const auto whole = number.whole_digits() > 19 ? ~std::uint64_t{0} : number.units<std::uint64_t>(0);
    if (std::cmp_greater(whole, latest)) throw BadValue("is 2^63 or more, which is too large for a time");
    const Instant magnitude{static_cast<std::int64_t>(whole),
                            number.decimals() == 0 ? 0 : number.slice<std::uint64_t>(-fraction_digits, 0)};
    return number.negative ? negated(magnitude) : magnitude;
}

Instant parse_span(std::string_view text) {
    constexpr std::string_view units = "smhdw";
    constexpr std::array seconds{1, 60, 3600, 86'400, 604'800};
    const std::size_t unit = text.empty() ? std::string_view::npos : units.find(text.back());
    const bool has_unit = unit != std::string_view::npos;
    const std::optional<Decimal> number = parse_decimal(text.substr(0, text.size() - (has_unit ? 1 : 0)));
    if (!number || number->negative || number->is_zero())
        throw BadValue("is not a span of time; write a positive number, with s, m, h, d or w if you like");
    const Instant count = instant_of(*number);
    const int factor = has_unit ? seconds.at(unit) : 1;
    const std::optional<Instant> span =
        count.whole > latest / factor ? std::nullopt : from_ticks(ticks(count) * factor);
    if (!span) throw BadValue("is too long a span of time");
    return *span;
}

Step parse_step(std::string_view text) {
    const bool has_years = text.ends_with('y');
    if (!text.empty() && std::string_view("smhdw.0123456789").find(text.back()) != std::string_view::npos &&
        text.find("mo") == std::string_view::npos)
        return {parse_span(text)};
    if (!has_years && !text.ends_with("mo"))
        throw BadValue(
            "is not a span of time; write a positive number, with s, m (minutes), h, d, w, mo or y if you like");
    const std::optional<Decimal> count = parse_decimal(text.substr(0, text.size() - (has_years ? 1 : 2)));
    if (!count || count->negative || count->is_zero() || count->decimals() > 0 || count->whole_digits() > 4)
        throw BadValue("is not a whole number of months or years from 1 to 9999, such as 3mo or 1y");
    const std::int64_t months = std::int64_t{count->units<unsigned>(0)} * (has_years ? 12 : 1);
    return {{std::chrono::seconds(std::chrono::months(months)).count(), 0}, months};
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

Grid::Grid(Step step, std::optional<Instant> start, TimeForm form)
    : step_(step),
      origin_(start.value_or(Instant{form == TimeForm::number || step.months > 0 ? 0 : 4 * day_seconds, 0})) {}

Instant Grid::after_months(std::int64_t steps) const {
    using namespace std::chrono;
    const sys_days midnight = floor<days>(sys_seconds(seconds(origin_.whole)));
    const year_month_day day = year_month_day(midnight) + months(steps * step_.months);
    const sys_days later = day.ok() ? sys_days(day) : sys_days(day.year() / day.month() / last);
    return {origin_.whole + seconds(later - midnight).count(), origin_.fraction};
}

/// The number of the last step at or before `instant`.
std::int64_t Grid::months_up_to(Instant instant) const {
    if (std::max(std::abs(instant.whole), std::abs(origin_.whole)) > year_10000)
        throw InputError("--every counts months, but a time is past the year 9999 in seconds; see --time-unit");
    std::int64_t steps = (instant.whole - origin_.whole) / step_.length.whole;
    while (after_months(steps) <= instant) ++steps;
    while (after_months(steps) > instant) --steps;
    return steps;
}

Instant Grid::first_from(Instant instant) const {
    const bool is_step = step_.months > 0 ? after_months(months_up_to(instant)) == instant
                                          : modulo(ticks(instant) - ticks(origin_), ticks(step_.length)) == 0;
    return is_step ? instant : first_after(instant);
}

Instant Grid::first_after(Instant instant) const {
    if (step_.months > 0) return after_months(months_up_to(instant) + 1);
    const Ticks past = modulo(ticks(instant) - ticks(origin_), ticks(step_.length));
    const std::optional<Instant> next = from_ticks(ticks(instant) - past + ticks(step_.length));
    if (!next) throw InputError("--every steps past 2^63, the last time that there is; choose a shorter span");
    return *next;
}

double Grid::steps(Instant from, Instant to) const {
    return static_cast<double>(ticks(to) - ticks(from)) / static_cast<double>(ticks(step_.length));
}

} // namespace cli
