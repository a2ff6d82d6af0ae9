#pragma once

#include <tinprov/detail/arithmetic.hpp>

#include <concepts>
#include <cstdint>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// Computes `part * to / from`, rounded down to a multiple of `unit` for an exact type. Nothing overflows.
///
/// A `Number` need only add and subtract. So without a built-in type of twice the width, this is long multiplication by
/// the bits of `to / unit`, with the remainder kept below `from`.
template <Number Quantity>
class Scaling {
public:
    /// All three are positive.
    Scaling(Quantity from, const Quantity& to, const Quantity& unit) : from_(std::move(from)), to_(to), unit_(unit) {
        if constexpr (is_short) {
            is_whole_ = to % unit == 0;
        } else if constexpr (!std::floating_point<Quantity>) {
            std::vector<Quantity> powers{unit};
            while (powers.back() <= to && powers.back() <= minus(to, powers.back()))
                powers.push_back(plus(powers.back(), powers.back()));
            Quantity rest = to;
            for (; !powers.empty(); powers.pop_back()) {
                bits_.push_back(powers.back() <= rest);
                if (bits_.back()) rest = minus(rest, powers.back());
            }
            is_whole_ = rest == Quantity{};
        }
    }

    /// Whether `to` is a multiple of `unit`.
    [[nodiscard]] bool is_whole() const { return is_whole_; }

    /// `part` is at most `from`.
    [[nodiscard]] Quantity operator()(const Quantity& part) const {
        if (part >= from_) return to_;
        if constexpr (std::floating_point<Quantity>) {
            return part / from_ * to_;
        } else if constexpr (is_short) {
            const Product units = static_cast<Product>(part) * static_cast<Product>(to_ / unit_);
            return static_cast<Quantity>(units / static_cast<Product>(from_) * static_cast<Product>(unit_));
        } else {
            Quantity scaled{};
            Quantity remainder{};
            const auto add = [&](const Quantity& more) {
                const Quantity room = minus(from_, more);
                if (remainder >= room) scaled = plus(scaled, unit_);
                remainder = remainder >= room ? minus(remainder, room) : plus(remainder, more);
            };
            for (const bool bit : bits_) {
                scaled = plus(scaled, scaled);
                add(Quantity(remainder));
                if (bit) add(part);
            }
            return scaled;
        }
    }

private:
#ifdef __SIZEOF_INT128__
    __extension__ using Product = unsigned __int128;
#else
    using Product = std::uint64_t;
#endif

    /// Whether the compiler has a type of twice the width.
    static constexpr bool is_short = std::integral<Quantity> && 2 * sizeof(Quantity) <= sizeof(Product);

    static Quantity plus(const Quantity& a, const Quantity& b) { return static_cast<Quantity>(a + b); }
    static Quantity minus(const Quantity& a, const Quantity& b) { return static_cast<Quantity>(a - b); }

    Quantity from_;
    Quantity to_;
    Quantity unit_;
    std::vector<bool> bits_; // The highest first.
    bool is_whole_ = true;
};

} // namespace tinprov::detail
