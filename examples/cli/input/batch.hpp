// Rows as the trackers take them.
#pragma once

#include "base/instant.hpp"
#include "base/wide.hpp"

#include <tinprov/origin.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <variant>

namespace cli {

using tinprov::VertexId;

/// A `tinprov::Interaction`.
template <class Quantity>
struct Row {
    VertexId source = 0;
    VertexId destination = 0;
    Instant time{};
    Quantity quantity{};
};

/// A type for amounts, by its bits.
enum class Width : std::uint16_t { narrow = 64, doubled = 128, wide = 512 };

/// What a batch has for each row's time. With its index there, the time of a hop cites a row.
enum class Timing : bool { time, index };

/// Rows that all have one mark, or none.
struct Batch {
    std::variant<std::span<const Row<std::int64_t>>, std::span<const Row<Uint128>>, std::span<const Row<Wide>>> rows;
    std::optional<tinprov::Mark> mark;
    std::size_t first; ///< The first row's index in its network.
};

} // namespace cli
