// Rows as the trackers take them.
#pragma once

#include "base/instant.hpp"
#include "base/wide.hpp"

#include <tinprov/origin.hpp>
#include <tinprov/transaction.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <variant>
#include <vector>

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

/// A `tinprov::Transaction`, whose legs are rows.
template <class Quantity>
struct Transaction {
    Instant time{};
    std::span<const tinprov::Leg<Quantity>> inputs;
    std::span<const tinprov::Leg<Quantity>> outputs;
    bool converts = false;
    Quantity unit{};

    [[nodiscard]] std::size_t legs() const { return inputs.size() + outputs.size(); }
};

/// A type for amounts, by its bits.
enum class Width : std::uint16_t { narrow = 64, doubled = 128, wide = 512 };

/// What a batch has for each row's time. With `index`, the time of a hop on a path is the index of its row.
enum class Timing : bool { time, index };

/// How rows are made into batches.
struct Batching {
    Timing timing = Timing::time;
    std::size_t most_rows = 4096;
    const std::vector<bool>* chosen = nullptr; ///< By row. Other transfers are left out.
};

/// Transfers that all have one mark or none, or else transactions.
struct Batch {
    template <class... Quantities>
    using Of = std::variant<std::span<const Row<Quantities>>..., std::span<const Transaction<Quantities>>...>;

    Of<std::int64_t, Uint128, Wide> items;
    std::optional<tinprov::Mark> mark;
    std::size_t first; ///< The first row's index in its network.

    // One of these two is empty.
    template <class Quantity>
    [[nodiscard]] std::span<const Row<Quantity>> rows() const {
        return all<Row<Quantity>>();
    }
    template <class Quantity>
    [[nodiscard]] std::span<const Transaction<Quantity>> transactions() const {
        return all<Transaction<Quantity>>();
    }

private:
    template <class Item>
    [[nodiscard]] std::span<const Item> all() const {
        const auto* const found = std::get_if<std::span<const Item>>(&items);
        return found == nullptr ? std::span<const Item>() : *found;
    }
};

} // namespace cli
