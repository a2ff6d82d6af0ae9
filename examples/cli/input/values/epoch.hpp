// Times that count from 1970, in some unit.
#pragma once

#include "base/instant.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace cli {

enum class TimeUnit : std::uint8_t { s, ms, us, ns };

inline constexpr std::array<std::string_view, 4> time_unit_names{"s", "ms", "us", "ns"};

[[nodiscard]] constexpr std::string_view name_of(TimeUnit unit) {
    return time_unit_names.at(static_cast<std::size_t>(unit));
}

/// "seconds", "milliseconds".
[[nodiscard]] std::string_view describe(TimeUnit unit);

/// The date that a number stands for. Throws `BadValue` outside the years 1 to 9999.
[[nodiscard]] WrittenTime date_of(Instant number, TimeUnit unit);

/// The unit in which the number is a date from about 1990 to 2100, if there is one.
[[nodiscard]] std::optional<TimeUnit> likely_unit(Instant number);

} // namespace cli
