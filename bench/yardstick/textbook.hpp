// The paper's algorithms as printed, on flat arrays: the baseline that speed is measured against. Each class has
// step(row) and origins(vertex).
#pragma once

#include "streams.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <vector>

namespace yardstick::textbook {

using Origins = std::map<std::uint32_t, double>;

/// The origin that stands for all those that are not tracked, or are forgotten.
inline constexpr std::uint32_t unnamed = std::numeric_limits<std::uint32_t>::max();

#pragma pack(push, 4)
struct Lot {
    std::uint32_t origin;
    double quantity;

    static Lot born(const Row& row, std::uint32_t /*order*/, double quantity) { return {row.source, quantity}; }
    void leave(std::uint32_t /*vertex*/) const {}
};
#pragma pack(pop)

/// Algorithm 1, which tracks no provenance.
class Balances {
public:
    explicit Balances(std::uint32_t vertices) : balances_(vertices) {}

    void step(const Row& row) {
        balances_[row.source] -= std::min(balances_[row.source], row.quantity);
        balances_[row.destination] += row.quantity;
    }

    [[nodiscard]] double of(std::size_t v) const { return balances_[v]; }

    /// The part of its source's balance that a row takes.
    [[nodiscard]] double fraction(const Row& row) const {
        return row.quantity >= of(row.source) ? 1 : row.quantity / of(row.source);
    }

    [[nodiscard]] Origins origins(std::uint32_t v) const { return {{unnamed, of(v)}}; }

private:
    std::vector<double> balances_;
};

} // namespace yardstick::textbook
