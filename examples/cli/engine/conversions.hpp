// From the library's answers, in any quantity type, to the program's.
#pragma once

#include "engine/answers.hpp"

#include <tinprov/alert_observer.hpp>
#include <tinprov/follow.hpp>

#include <ranges>
#include <vector>

namespace cli {

[[nodiscard]] Shares shares_of(const std::ranges::sized_range auto& shares) {
    Shares converted;
    converted.reserve(shares.size());
    for (const auto& [origin, quantity] : shares) converted.push_back({origin, Amount(quantity)});
    return converted;
}

template <class Quantity>
[[nodiscard]] Spread spread_of(const std::vector<tinprov::Holding<Quantity>>& holdings) {
    Spread spread;
    Quantity whole{};
    for (const auto& [v, quantity] : holdings) {
        spread.places.push_back({v, Amount(quantity)});
        whole += quantity;
    }
    spread.whole = static_cast<double>(whole);
    return spread;
}

template <class Quantity>
[[nodiscard]] Spread spread_of(const std::vector<tinprov::Flow<Quantity>>& flows) {
    Spread spread;
    for (const auto& [source, destination, quantity] : flows)
        spread.places.push_back({destination, Amount(quantity), source});
    return spread;
}

template <class Quantity>
[[nodiscard]] std::vector<Spread> spreads_of(const std::vector<std::vector<tinprov::Holding<Quantity>>>& answers) {
    std::vector<Spread> spreads;
    spreads.reserve(answers.size());
    for (const auto& holdings : answers) spreads.push_back(spread_of(holdings));
    return spreads;
}

template <class Quantity>
[[nodiscard]] std::vector<Carried> carried_of(const std::vector<tinprov::Carried<Quantity, Instant>>& rows) {
    std::vector<Carried> converted;
    converted.reserve(rows.size());
    for (const auto& [time, quantity, leg] : rows) converted.push_back({time, Amount(quantity), leg});
    return converted;
}

template <class Quantity, class Part>
[[nodiscard]] Alert alert_of(const tinprov::Alert<Quantity, Instant, Part>& alert) {
    return {alert.time, alert.vertex, alert.balance, alert.origins, shares_of(alert.top), Amount(alert.unknown)};
}

} // namespace cli
