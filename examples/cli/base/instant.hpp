#pragma once

#include "base/decimal.hpp"

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>

namespace cli {

inline constexpr std::uint64_t ticks_in_one = 1'000'000'000'000'000'000;

/// An exact time or span of time: `whole` plus `fraction` / `ticks_in_one`. Dates count seconds from 1970.
struct Instant {
    std::int64_t whole;
    std::uint64_t fraction;

    friend auto operator<=>(const Instant&, const Instant&) = default;
    static auto members(auto& self) { return std::tie(self.whole, self.fraction); }
};

/// How a file writes its times. An answer writes them the same way.
enum class TimeForm : std::uint8_t {
    number,
    local, ///< A date with no offset.
    zoned, ///< A date with an offset, or in UTC.
};

struct WrittenTime {
    Instant instant;
    TimeForm form;

    friend bool operator==(const WrittenTime&, const WrittenTime&) = default;
    static auto members(auto& self) { return std::tie(self.instant, self.form); }
};

/// Throws `BadValue` for a number that is too large or too fine.
[[nodiscard]] Instant instant_of(const Decimal& number);

/// Reads a positive span such as `90`, `15m` or `1.5h`. Units are s, m, h, d and w. Throws `BadValue`.
[[nodiscard]] Instant parse_span(std::string_view text);

/// The distance between two steps of a `Grid`.
struct Step {
    Instant length{};        ///< For a step of months, its mean length.
    std::int64_t months = 0; ///< Calendar months, or 0 for a step of fixed length.
};

/// Reads a span, or a whole number of months or years such as `3mo` or `1y`. Throws `BadValue`.
[[nodiscard]] Step parse_step(std::string_view text);

/// "a number", "a date with an offset".
[[nodiscard]] std::string_view describe(TimeForm form);

[[nodiscard]] std::string time_text(Instant instant, TimeForm form);

inline constexpr std::int64_t day_seconds = 86'400;
/// The start of that year, in seconds from 1970.
inline constexpr std::int64_t year_10000 = 253'402'300'800;

/// Moments a step apart.
class Grid {
public:
    /// Through `start`, or else at round times: from 0, a Monday's midnight, or the start of a year.
    Grid(Step step, std::optional<Instant> start, TimeForm form);

    /// Both throw `InputError` past the last time that there is.
    [[nodiscard]] Instant first_from(Instant instant) const;
    [[nodiscard]] Instant first_after(Instant instant) const;

    /// About how many steps lie between two times.
    [[nodiscard]] double steps(Instant from, Instant to) const;

private:
    /// So many steps of months from the origin. Where a month lacks the origin's day, it takes its last.
    [[nodiscard]] Instant after_months(std::int64_t steps) const;
    [[nodiscard]] std::int64_t months_up_to(Instant instant) const;

    Step step_;
    Instant origin_;
};

} // namespace cli
