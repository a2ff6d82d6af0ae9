#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional> // Declares std::hash, and is far lighter than <functional>.

namespace tinprov {

/// Vertices are numbered densely from 0: a tracker's tables reach to the largest id. `Names` hands out such ids.
using VertexId = std::uint32_t;

namespace detail {

/// A `VertexId` as an argument. An integer that does not fit becomes an id past every limit, and not another vertex's.
class AnyId {
public:
    constexpr AnyId() = default;

    template <std::convertible_to<VertexId> T>
    constexpr AnyId(const T& id) : id_(static_cast<VertexId>(id)) {
        if constexpr (std::numeric_limits<T>::is_integer && sizeof(T) > sizeof(VertexId))
            if (static_cast<T>(id_) != id) id_ = std::numeric_limits<VertexId>::max();
    }

    constexpr operator VertexId() const { return id_; }

private:
    VertexId id_ = 0;
};

} // namespace detail

/// Names an interaction as an origin: "this payment was the theft". Many may share an id, which is below 2^29.
struct Mark {
    std::uint32_t id = 0;
};

/// What a quantity's birth is called.
struct Origin {
    enum class Kind : std::uint8_t {
        vertex,  ///< Born at vertex `id`.
        group,   ///< Born at a vertex of group `id`.
        mark,    ///< Arrived by an interaction with `Mark{id}`.
        other,   ///< Not an origin that the scope asks about.
        unknown, ///< Forgotten: it could be any origin.
    };

    Kind kind = Kind::unknown;
    std::uint32_t id = 0;

    [[nodiscard]] static constexpr Origin vertex(detail::AnyId id) { return {Kind::vertex, id}; }
    [[nodiscard]] static constexpr Origin group(std::uint32_t id) { return {Kind::group, id}; }
    [[nodiscard]] static constexpr Origin mark(std::uint32_t id) { return {Kind::mark, id}; }
    [[nodiscard]] static constexpr Origin other() { return {Kind::other, 0}; }
    [[nodiscard]] static constexpr Origin unknown() { return {Kind::unknown, 0}; }

    /// Whether `id` means anything.
    [[nodiscard]] constexpr bool named() const { return kind != Kind::other && kind != Kind::unknown; }

    friend constexpr auto operator<=>(const Origin&, const Origin&) = default;
};

/// The part of a holding that was born at one origin.
template <class Quantity>
struct Share {
    Origin origin;
    Quantity quantity{};

    friend bool operator==(const Share&, const Share&) = default;
};

/// The part of one origin's quantity that is at a vertex.
template <class Quantity>
struct Holding {
    VertexId vertex = 0;
    Quantity quantity{};

    friend bool operator==(const Holding&, const Holding&) = default;
};

} // namespace tinprov

template <>
struct std::hash<tinprov::Origin> {
    [[nodiscard]] std::size_t operator()(const tinprov::Origin& origin) const noexcept {
        return std::hash<std::uint64_t>{}((static_cast<std::uint64_t>(origin.kind) << 32U) | origin.id);
    }
};
