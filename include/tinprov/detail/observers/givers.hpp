#pragma once

#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/scaling.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// The inputs that have put one origin into a transaction. It tells which of them an output has that origin from: under
/// a lot policy the next ones in line, and else all in proportion.
template <Number Amount>
class Givers {
public:
    void add(VertexId v, const Amount& quantity) {
        givers_.push_back({v, quantity});
        total_ = static_cast<Amount>(total_ + quantity);
    }

    /// It scales the boundaries, so that rounding does not add up.
    void scale(const Scaling<Amount>& scaled) {
        Amount passed{};
        Amount boundary{};
        for (Holding<Amount>& giver : givers_) {
            passed = static_cast<Amount>(passed + giver.quantity);
            const Amount before = std::exchange(boundary, scaled(passed));
            giver.quantity = static_cast<Amount>(boundary - before);
        }
    }

    /// Takes `wanted` from the next inputs in line. The last input makes up for any rounding.
    void take_in_order(Amount wanted, std::invocable<VertexId, const Amount&> auto visit) {
        while (wanted > Amount{} && !givers_.empty()) {
            auto& [v, left] = givers_[next_];
            const bool is_last = next_ + 1 == givers_.size();
            const Amount part = is_last ? wanted : std::min(wanted, left);
            if (part > Amount{}) visit(v, part);
            wanted = static_cast<Amount>(wanted - part);
            if (is_last) return;
            left = static_cast<Amount>(left - part);
            if (left == Amount{}) ++next_;
        }
    }

    void take_from_all(const Amount& wanted, std::invocable<VertexId, const Amount&> auto visit) const {
        for (const auto& [v, quantity] : givers_)
            if (const Amount part = quantity / total_ * wanted; part > 0) visit(v, part);
    }

private:
    std::vector<Holding<Amount>> givers_;
    Amount total_{};
    std::size_t next_ = 0;
};

} // namespace tinprov::detail
