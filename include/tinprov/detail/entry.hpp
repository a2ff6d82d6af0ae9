// What buffers are made of.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <type_traits>

namespace tinprov::detail {

/// A quantity under a tag: a lot under its label or its birth, or a weight under its column.
///
/// An 8-byte number is kept as two words, which makes an entry 12 bytes rather than 16.
template <class Quantity>
struct Entry {
    static constexpr bool packed = std::is_arithmetic_v<Quantity> && sizeof(Quantity) == 8;
    using Stored = std::conditional_t<packed, std::array<std::uint32_t, 2>, Quantity>;

    std::uint32_t tag;
    Stored stored;

    [[nodiscard]] static Entry of(std::uint32_t tag, const Quantity& quantity) {
        Entry entry{tag, {}};
        entry.set(quantity);
        return entry;
    }

    /// Sorts entries. Two with one key may merge.
    [[nodiscard]] std::uint32_t key() const { return tag; }

    [[nodiscard]] Quantity quantity() const {
        if constexpr (packed)
            return std::bit_cast<Quantity>(stored);
        else
            return stored;
    }

    void set(const Quantity& quantity) {
        if constexpr (packed)
            stored = std::bit_cast<Stored>(quantity);
        else
            stored = quantity;
    }

    void add(const Quantity& more) { set(static_cast<Quantity>(quantity() + more)); }
};

/// A lot with its last step in `Paths`. Steps rise in order of receipt, and no two lots in a buffer share one.
template <class Quantity>
struct RoutedEntry : Entry<Quantity> {
    std::uint32_t step;

    [[nodiscard]] std::uint64_t key() const { return (std::uint64_t{this->tag} << 32U) | step; }
};

} // namespace tinprov::detail
