#include "input/values/epoch.hpp"

#include "base/errors.hpp"

#include <fmt/format.h>

namespace cli {
namespace {

constexpr std::array<std::int64_t, 4> units_a_second{1, 1000, 1'000'000, 1'000'000'000};

} // namespace

std::string_view describe(TimeUnit unit) {
    constexpr std::array<std::string_view, 4> nouns{"seconds", "milliseconds", "microseconds", "nanoseconds"};
    return nouns.at(static_cast<std::size_t>(unit));
}

WrittenTime date_of(Instant number, TimeUnit unit) {
    constexpr std::int64_t year_1 = -62'135'596'800;
    const std::int64_t divisor = units_a_second.at(static_cast<std::size_t>(unit));
    const std::int64_t rest = ((number.whole % divisor) + divisor) % divisor;
    const std::int64_t seconds = (number.whole / divisor) - (number.whole % divisor < 0 ? 1 : 0);
    if (seconds < year_1 || seconds >= year_10000)
        throw BadValue(fmt::format("is no date in {} since 1970; see --time-unit", describe(unit)));
    const auto fraction = static_cast<std::uint64_t>((rest * (1'000'000'000'000'000'000 / divisor)) +
                                                     (static_cast<std::int64_t>(number.fraction) / divisor));
    return {{seconds, fraction}, TimeForm::zoned};
}

std::optional<TimeUnit> likely_unit(Instant number) {
    for (std::size_t unit = 0; unit < units_a_second.size(); ++unit)
        if (number.whole / units_a_second.at(unit) < 4'100'000'000)
            return number.whole / units_a_second.at(unit) > 630'000'000 ? std::optional(static_cast<TimeUnit>(unit))
                                                                        : std::nullopt;
    return std::nullopt;
}

} // namespace cli
