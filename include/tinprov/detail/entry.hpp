// What buffers are made of.
#pragma once

#include <cstdint>
#include <type_traits>
#include <utility>

namespace tinprov::detail {

#pragma pack(push, 4)
template <class T>
struct Packed {
    T value;
};
#pragma pack(pop)

template <class T>
struct Unpacked {
    T value;
};

/// A quantity under a tag: a lot under its label or its birth, or a weight under its column.
///
/// A built-in number is aligned to 4, which makes an entry of a double 12 bytes rather than 16.
template <class Quantity>
struct Entry { // NOLINT(cppcoreguidelines-pro-type-member-init): trivial, so that a pool need not touch it.
    std::conditional_t<std::is_class_v<Quantity>, Unpacked<Quantity>, Packed<Quantity>> stored;
    std::uint32_t tag;

    [[nodiscard]] static Entry of(std::uint32_t tag, Quantity quantity) { return {{quantity}, tag}; }

    /// Sorts entries. Two with one key may merge.
    [[nodiscard]] std::uint32_t key() const { return tag; }

    /// Sorts as the key does, and is the same for all parts of a birth.
    [[nodiscard]] std::uint32_t birth() const { return tag; }

    [[nodiscard]] Quantity quantity() const { return stored.value; }
    void set(const Quantity& quantity) { stored.value = quantity; }
    void add(const Quantity& more) { set(static_cast<Quantity>(quantity() + more)); }
};

template <class E>
using QuantityOf = decltype(std::declval<E>().quantity());

/// A lot with its last step in `Paths`. Steps rise in order of receipt, and no two lots in a buffer share one.
template <class Quantity>
struct RoutedEntry : Entry<Quantity> { // NOLINT(cppcoreguidelines-pro-type-member-init): likewise.
    std::uint32_t step;

    [[nodiscard]] std::uint64_t key() const { return (std::uint64_t{this->tag} << 32U) | step; }
};

/// A lot that leaves by its birth's rank first.
template <class Lot, class Rank>
struct RankedEntry : Lot { // NOLINT(cppcoreguidelines-pro-type-member-init): likewise.
    Rank rank;

    [[nodiscard]] auto key() const { return std::pair(rank, Lot::key()); }
    [[nodiscard]] auto birth() const { return std::pair(rank, Lot::birth()); }
};

} // namespace tinprov::detail
