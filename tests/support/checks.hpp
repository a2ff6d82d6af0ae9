#pragma once

#include "support/catch.hpp"
#include "support/models.hpp"

#include <tinprov/origin.hpp>
#include <tinprov/policies.hpp>

#include <cmath>
#include <initializer_list>
#include <sstream>
#include <utility>
#include <vector>

template <>
struct Catch::StringMaker<std::pair<const tinprov::Origin, double>> {
    static std::string convert(const std::pair<const tinprov::Origin, double>& share) {
        std::ostringstream out;
        out.precision(17);
        out << share.first << ": " << share.second;
        return out.str();
    }
};

namespace test {

constexpr Order order_of(tinprov::Fifo /*policy*/) { return Order::fifo; }
constexpr Order order_of(tinprov::Lifo /*policy*/) { return Order::lifo; }
constexpr Order order_of(tinprov::LeastRecentlyBorn /*policy*/) { return Order::lrb; }
constexpr Order order_of(tinprov::MostRecentlyBorn /*policy*/) { return Order::mrb; }

/// Fails if an origin comes twice, or a share is not positive.
template <class Quantity>
Shares by_origin(const std::vector<tinprov::Share<Quantity>>& list) {
    Shares shares;
    for (const auto& [origin, quantity] : list)
        if (!(quantity > 0) || !shares.emplace(origin, static_cast<double>(quantity)).second)
            FAIL("a bad share of " << origin);
    return shares;
}

inline Shares from_vertices(std::initializer_list<std::pair<std::uint32_t, double>> list) {
    Shares shares;
    for (const auto& [vertex, quantity] : list) shares[Origin::vertex(vertex)] = quantity;
    return shares;
}

/// The same origins, each within `slack` plus a billionth of its own size.
inline void require_close(const Shares& got, const Shares& want, double slack = 0) {
    const auto is_close = [&](const auto& a, const auto& b) {
        return a.first == b.first && std::abs(a.second - b.second) <= slack + (1e-9 * b.second);
    };
    if (std::ranges::equal(got, want, is_close))
        SUCCEED();
    else
        REQUIRE(std::vector(got.begin(), got.end()) == std::vector(want.begin(), want.end()));
}

/// Lots without what a tracker of type `Known` cannot tell, and with the neighbours that then look alike merged.
template <class Known>
std::vector<LotModel::Lot> canonical(const std::ranges::range auto& lots) {
    std::vector<LotModel::Lot> merged;
    for (LotModel::Lot lot : lots) {
        lot.birth = 0;
        lot.rank = 0;
        if constexpr (!requires(Known known) { known.lots(0)[0].birth_time(); }) lot.birth_time = 0;
        if constexpr (!requires(Known known) { known.mean_path_length(); }) {
            lot.path.clear();
            lot.times.clear();
        }
        const std::int64_t quantity = std::exchange(lot.quantity, merged.empty() ? 0 : merged.back().quantity);
        if (merged.empty() || merged.back() != lot) {
            lot.quantity = 0;
            merged.push_back(lot);
        }
        merged.back().quantity += quantity;
    }
    return merged;
}

std::vector<LotModel::Lot> plain_lots(const auto& tracker, std::uint32_t v) {
    std::vector<LotModel::Lot> plain;
    for (const auto& lot : tracker.lots(v)) {
        plain.push_back({lot.origin(), static_cast<std::int64_t>(lot.quantity()), 0, 0, {}, {}});
        if constexpr (requires { lot.birth_time(); }) plain.back().birth_time = lot.birth_time();
        if constexpr (requires { tracker.path(lot); }) {
            auto [vertices, times] = tracker.path(lot);
            plain.back().path = std::move(vertices);
            plain.back().times = std::move(times);
        }
    }
    return plain;
}

template <class Known>
bool are_same(const Known& tracker, std::uint32_t v, const std::ranges::range auto& model) {
    return canonical<Known>(plain_lots(tracker, v)) == canonical<Known>(model);
}

} // namespace test
