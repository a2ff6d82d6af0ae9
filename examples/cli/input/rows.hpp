#pragma once

#include "base/amount.hpp"
#include "base/decimal.hpp"
#include "base/instant.hpp"

#include <tinprov/origin.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <variant>
#include <vector>

namespace cli {

using tinprov::VertexId;

/// A `tinprov::Interaction`.
template <class Quantity>
struct Row {
    VertexId source;
    VertexId destination;
    Instant time;
    Quantity quantity;
};

/// An interaction without its quantity.
struct Contact {
    VertexId source;
    VertexId destination;
    Instant time;
};

using Batch = std::variant<std::span<const Row<std::int64_t>>, std::span<const Row<Wide>>>;

/// Interactions with exact quantities, in 64 bits for as long as their sum fits: then so does every balance.
class Rows {
public:
    /// The unit is 10^-scale.
    [[nodiscard]] int scale() const { return scale_; }
    [[nodiscard]] bool is_wide() const { return rows_.index() == 1; }

    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] Contact operator[](std::size_t index) const;
    [[nodiscard]] Batch batch(std::size_t first, std::size_t end) const;

    /// How many of the sorted rows are at or before `time`.
    [[nodiscard]] std::size_t count_through(Instant time) const;

    void add(const Contact& contact, const Decimal& amount);

    /// Sorts by time. Equal times keep their order, unless the times fall and never rise: then the rows are taken from
    /// the bottom up, and the result is true.
    bool sort();

    /// Gives `vertices` their ids anew, in order of first sight and those in no row last. Returns each one's new id.
    std::vector<VertexId> renumber(std::size_t vertices);

private:
    using NarrowRows = std::vector<Row<std::int64_t>>;
    using WideRows = std::vector<Row<Wide>>;

    void refine(int scale);
    WideRows& widen();

    std::variant<NarrowRows, WideRows> rows_;
    std::int64_t total_ = 0; // Of narrow rows.
    int scale_ = 0;
};

} // namespace cli
