// Quantities are whole numbers of a unit, 10^-scale, that is fine enough for every amount in the file.
#pragma once

#include "base/uint128.hpp"

#include <boost/multiprecision/cpp_int.hpp>

#include <variant>

namespace cli {

/// Holds the sum of 10^16 of the largest amounts that `check_amount` passes, in its finest unit.
using Wide = boost::multiprecision::checked_uint512_t;

/// Units: exact, or a proportional share.
using Amount = std::variant<Wide, double>;

[[nodiscard]] inline double to_double(const Amount& amount) {
    return std::visit([](const auto& units) { return static_cast<double>(units); }, amount);
}

/// Exact if both are.
[[nodiscard]] inline Amount sum(const Amount& a, const Amount& b) {
    if (std::holds_alternative<Wide>(a) && std::holds_alternative<Wide>(b))
        return std::get<Wide>(a) + std::get<Wide>(b);
    return to_double(a) + to_double(b);
}

[[nodiscard]] inline Wide power_of_ten(int exponent) { return pow(Wide(10), static_cast<unsigned>(exponent)); }

} // namespace cli
