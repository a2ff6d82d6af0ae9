#pragma once

#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace tinprov {

/// The largest `count` named shares whose origin `is_wanted`, with the other named ones added to `other`. What is
/// `unknown` stays apart. The largest comes first, and among equals the lower origin.
template <std::totally_ordered Amount>
[[nodiscard]] std::vector<Share<Amount>> largest_shares(std::vector<Share<Amount>> shares, std::size_t count,
                                                        std::predicate<Origin> auto is_wanted) {
    const auto comes_first = [](const Share<Amount>& a, const Share<Amount>& b) {
        return a.quantity != b.quantity ? a.quantity > b.quantity : a.origin < b.origin;
    };
    std::sort(shares.begin(), shares.end(), comes_first);
    std::vector<Share<Amount>> kept;
    std::optional<Amount> other;
    for (std::size_t named = 0; const Share<Amount>& share : shares) {
        if (share.origin == Origin::unknown() || (share.origin.named() && is_wanted(share.origin) && named++ < count))
            kept.push_back(share);
        else
            other = other ? static_cast<Amount>(*other + share.quantity) : share.quantity;
    }
    if (other) {
        const Share<Amount> rest{Origin::other(), *other};
        kept.insert(std::upper_bound(kept.begin(), kept.end(), rest, comes_first), rest);
    }
    return kept;
}

template <std::totally_ordered Amount>
[[nodiscard]] std::vector<Share<Amount>> largest_shares(std::vector<Share<Amount>> shares, std::size_t count) {
    return largest_shares(std::move(shares), count, [](Origin /*origin*/) { return true; });
}

} // namespace tinprov
