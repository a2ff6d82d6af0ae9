// What the two watches have in common.
#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace tinprov::detail {

/// A buffer up to this size is read afresh whenever it is examined. A longer one is followed as it changes.
inline constexpr std::size_t short_buffer = 64;

/// How many origins a vertex holds, and the largest.
template <Number Amount>
struct Finding {
    std::size_t origins = 0;
    std::vector<Labelled<Amount>> top;
    Amount unknown{};
};

/// Largest first, and the lower label among equals.
struct LargestFirst {
    template <Number Amount>
    bool operator()(const Labelled<Amount>& a, const Labelled<Amount>& b) const {
        return a.quantity != b.quantity ? a.quantity > b.quantity : a.label < b.label;
    }
};

/// From shares that list each label once.
template <Number Amount>
[[nodiscard]] Finding<Amount> summarise(std::vector<Labelled<Amount>> shares, std::size_t top) {
    Finding<Amount> finding;
    if (const auto unknown = std::ranges::find(shares, unknown_label, &Labelled<Amount>::label);
        unknown != shares.end()) {
        finding.unknown = unknown->quantity;
        shares.erase(unknown);
    }
    finding.origins = shares.size();
    finding.top.resize(std::min(top, shares.size()));
    std::ranges::partial_sort_copy(shares, finding.top, LargestFirst{});
    return finding;
}

} // namespace tinprov::detail
