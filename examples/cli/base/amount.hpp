#pragma once

#include "base/wide.hpp"

#include <cmath>
#include <compare>
#include <tuple>

namespace cli {

/// A number of units, each 10^-scale, which is fine enough for every amount in the file. It is exact, or else a
/// proportional share.
class Amount {
public:
    Amount() = default;
    explicit Amount(double units) : share_(units), is_exact_(false) {}
    explicit Amount(const Wide& units) : exact_(units) {}
    explicit Amount(BuiltinInteger auto units) : exact_(units) {}

    /// Null for a proportional share.
    [[nodiscard]] const Wide* exact() const { return is_exact_ ? &exact_ : nullptr; }
    explicit operator double() const { return is_exact_ ? static_cast<double>(exact_) : share_; }

    // These are exact if both amounts are.
    friend Amount operator+(const Amount& a, const Amount& b) {
        if (a.is_exact_ && b.is_exact_) return Amount(a.exact_ + b.exact_);
        return Amount(static_cast<double>(a) + static_cast<double>(b));
    }
    friend std::partial_ordering operator<=>(const Amount& a, const Amount& b) {
        if (a.is_exact_ && b.is_exact_) return a.exact_ <=> b.exact_;
        return static_cast<double>(a) <=> static_cast<double>(b);
    }
    friend bool operator==(const Amount& a, const Amount& b) { return std::is_eq(a <=> b); }
    Amount& operator+=(const Amount& other) { return *this = *this + other; }

    /// In a unit that is finer by so many decimals.
    [[nodiscard]] Amount refined(int decimals) const {
        return is_exact_ ? Amount(times_power_of_ten(exact_, decimals)) : Amount(share_ * std::pow(10, decimals));
    }

    static auto members(auto& self) { return std::tie(self.exact_, self.share_, self.is_exact_); }

private:
    Wide exact_;
    double share_ = 0;
    bool is_exact_ = true;
};

} // namespace cli
