#pragma once

#include "base/amount.hpp"
#include "base/instant.hpp"
#include "input/dataset.hpp"

#include <tinprov/origin.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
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

/// An interaction without its quantity.
struct Contact {
    VertexId source;
    VertexId destination;
    Instant time;
};

/// The narrowest type that holds the sum of a network's amounts, and so every balance.
enum class Width : std::uint16_t { narrow = 64, doubled = 128, wide = 512 };

using Batch =
    std::variant<std::span<const Row<std::int64_t>>, std::span<const Row<Uint128>>, std::span<const Row<Wide>>>;

/// One asset's interactions in order of time, without those of zero quantity. Vertices are numbered in order of first
/// sight in those, so that "first seen" and "lower id" are one rule.
class Network {
public:
    /// Renumbers the asset's rows in place, so there is one network for each, and one at a time.
    Network(Dataset& data, NameId asset);
    Network(const Network&) = delete;
    Network(Network&&) = delete;
    Network& operator=(const Network&) = delete;
    Network& operator=(Network&&) = delete;
    ~Network();

    [[nodiscard]] const Dataset& dataset() const { return *data_; }
    [[nodiscard]] std::optional<std::string_view> asset() const { return data_->asset_name(asset_); }

    [[nodiscard]] std::size_t size() const { return stretch_.zeros - stretch_.first; }
    [[nodiscard]] std::size_t zero_rows() const { return stretch_.end - stretch_.zeros; }
    [[nodiscard]] Contact operator[](std::size_t index) const;
    [[nodiscard]] const Wide& total() const { return total_; }
    [[nodiscard]] Width width() const;

    /// Gives `use` these rows some thousands at a time, in the network's width.
    void for_each_batch(std::size_t first, std::size_t end, const std::function<void(const Batch&)>& use) const;

    /// Lets the system have the memory of the first `count` rows, which must not be read again.
    void give_up(std::size_t count);

    /// How many rows are at or before `time`.
    [[nodiscard]] std::size_t count_through(Instant time) const;

    /// How many repeat an earlier one in every field, if the dataset was asked to count them.
    [[nodiscard]] std::size_t repeated_rows() const;

    /// How many vertices the first `count` rows name. They have the lowest ids.
    [[nodiscard]] std::size_t vertices_in(std::size_t count) const;

    /// With those that are only in rows of zero quantity.
    [[nodiscard]] std::size_t vertices() const { return name_of_vertex_.size(); }

    [[nodiscard]] NameId name_id(VertexId v) const { return name_of_vertex_[v]; }
    [[nodiscard]] std::string_view name(VertexId v) const { return data_->names().name(name_id(v)); }
    [[nodiscard]] std::optional<VertexId> vertex(NameId name) const;

    /// Those of `names` that it has.
    [[nodiscard]] std::vector<VertexId> vertices_named(std::span<const NameId> names) const;

private:
    template <class Quantity>
    void for_each_batch_of(std::size_t first, std::size_t end, const std::function<void(const Batch&)>& use) const;

    Dataset* data_;
    NameId asset_;
    Stretch stretch_;
    Column<NameId> name_of_vertex_;
    Wide total_;
};

} // namespace cli
