#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/label.hpp>

#include <algorithm>
#include <concepts>
#include <vector>

namespace tinprov::detail {

/// A floating-point balance and its lots are rounded separately: in `float`, adding 1 to 2e7 makes a lot and leaves the
/// balance. Where `parts` have drifted from their `total` by more than dust and a billionth, this scales them to it.
template <Number Quantity>
[[nodiscard]] std::vector<Labelled<Quantity>> without_drift(std::vector<Labelled<Quantity>> parts,
                                                            [[maybe_unused]] const Quantity& total) {
    if constexpr (std::floating_point<Quantity>) {
        long double sum = 0;
        for (const Labelled<Quantity>& part : parts) sum += part.quantity;
        if (std::max(sum - total, total - sum) > std::max<long double>(dust_of(total), total * 1e-9L))
            for (Labelled<Quantity>& part : parts) part.quantity = static_cast<Quantity>(part.quantity * (total / sum));
    }
    return parts;
}

} // namespace tinprov::detail
