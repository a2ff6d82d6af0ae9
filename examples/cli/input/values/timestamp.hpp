// One time as people write it: a number, or a date with an optional time of day and offset.
#pragma once

#include "base/instant.hpp"

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string_view>

namespace cli {

enum class DateOrder : std::uint8_t { dmy, mdy, ymd };

inline constexpr std::array<std::string_view, 3> date_order_names{"dmy", "mdy", "ymd"};

/// A set of them, by their values.
using DateOrders = std::bitset<3>;

/// A date such as 1/2/2019 or 19-02-01, whose order only other dates can show.
struct OpenDate {
    std::array<std::int16_t, 3> parts;
    char separator;
    bool may_start_with_year;

    /// Its first second, if it is a day of the calendar in that order.
    [[nodiscard]] std::optional<std::int64_t> midnight(DateOrder order) const;
    [[nodiscard]] DateOrders orders() const;
};

struct Timestamp {
    WrittenTime time{}; ///< With an open date, it counts from that date's midnight.
    std::optional<OpenDate> open_date;
};

/// Throws `BadValue`. An open date has at least one order.
[[nodiscard]] Timestamp scan_time(std::string_view text);

/// The same, where a number such as 20240131 may be a date.
[[nodiscard]] Timestamp scan_time(std::string_view text, bool has_packed_dates);

/// For an option, which cannot leave a date open. Throws `BadValue`.
[[nodiscard]] WrittenTime parse_time(std::string_view text);

/// The open date that `text` starts with, if any.
[[nodiscard]] std::optional<OpenDate> leading_open_date(std::string_view text);

/// Seconds from midnight, if `text` is a time of day alone. Throws `BadValue` for one that no clock shows.
[[nodiscard]] std::optional<Instant> scan_time_of_day(std::string_view text);

/// Seconds ahead of UTC, from Z, UTC, +01:00 or the like. Throws `BadValue`.
[[nodiscard]] int parse_offset(std::string_view text);

} // namespace cli
