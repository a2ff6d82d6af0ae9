// From the library's answers, in any quantity type, to the program's.
#pragma once

#include "engine/engine.hpp"

#include <tinprov/alerts.hpp>

#include <concepts>
#include <vector>

namespace cli {

template <class Quantity>
[[nodiscard]] Amount amount_of(const Quantity& units) {
    if constexpr (std::floating_point<Quantity>)
        return units;
    else
        return Wide(units);
}

template <class Quantity>
[[nodiscard]] Portions portions_of(const std::vector<tinprov::Share<Quantity>>& shares) {
    Portions portions;
    portions.reserve(shares.size());
    for (const auto& [origin, quantity] : shares) portions.push_back({origin, amount_of(quantity)});
    return portions;
}

template <class Quantity>
[[nodiscard]] Spread spread_of(const std::vector<tinprov::Holding<Quantity>>& holdings) {
    Spread spread;
    Quantity whole{};
    for (const auto& [v, quantity] : holdings) {
        spread.places.push_back({v, amount_of(quantity)});
        whole += quantity;
    }
    spread.whole = static_cast<double>(whole);
    return spread;
}

template <class Quantity>
[[nodiscard]] Spread spread_of(const std::vector<tinprov::Flow<Quantity>>& flows) {
    Spread spread;
    for (const auto& [source, destination, quantity] : flows)
        spread.places.push_back({destination, amount_of(quantity), source});
    return spread;
}

template <class Quantity, class Part>
[[nodiscard]] Alarm alarm_of(const tinprov::Alert<Quantity, Instant, Part>& alert) {
    return {alert.time, alert.vertex, alert.balance, alert.origins, portions_of(alert.top), amount_of(alert.unknown)};
}

[[nodiscard]] Statistics path_statistics(double mean_length);
[[nodiscard]] Statistics budget_statistics(const tinprov::ShrinkStatistics& shrinks);

} // namespace cli
