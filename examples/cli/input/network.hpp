#pragma once

#include "base/instant.hpp"
#include "base/wide.hpp"
#include "input/batch.hpp"
#include "input/dataset.hpp"

#include <tinprov/names.hpp>
#include <tinprov/origin.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// An interaction without its quantity.
struct Contact {
    VertexId source;
    VertexId destination;
    Instant time;
};

/// Rows that equal an earlier one in every column.
struct Repeats {
    std::size_t rows = 0;
    Wide quantity; ///< In the network's unit, with their fees.
};

/// One asset's vertices, and its interactions in the dataset's chunk: in order of time, and without those of zero
/// quantity. Vertices are numbered in order of first sight, so that "first seen" and "lower id" are one rule.
///
/// It can only be read. A `NetworkBuilder` makes it.
class Network {
public:
    [[nodiscard]] const Dataset& dataset() const { return *data_; }
    [[nodiscard]] NameId asset_id() const { return asset_; }
    [[nodiscard]] std::optional<std::string_view> asset() const { return data_->asset_name(asset_); }

    [[nodiscard]] std::size_t size() const { return stretch_.zeros - stretch_.first; }
    [[nodiscard]] std::size_t zero_rows() const { return stretch_.end - stretch_.zeros; }
    [[nodiscard]] Contact operator[](std::size_t index) const;
    [[nodiscard]] Wide quantity(std::size_t index) const;

    /// A hash of a row that does not depend on the unit, the machine or the release.
    [[nodiscard]] std::uint64_t fingerprint(std::size_t index) const;

    /// The same with the row's other columns, if the dataset finds repeats.
    [[nodiscard]] std::uint64_t identity(std::size_t index) const;

    /// If the dataset was asked to keep places: the row's file and line, and those as "in.csv, line 7".
    [[nodiscard]] std::pair<std::string_view, std::size_t> file_and_line(std::size_t index) const;
    [[nodiscard]] std::string place(std::size_t index) const;

    /// A row's field in one of the columns that are to be shown. It need not be UTF-8.
    [[nodiscard]] std::string_view shown(std::size_t index, std::size_t column) const {
        return data_->rows_.shown.field(stretch_.first + index, column);
    }

    [[nodiscard]] std::optional<tinprov::Mark> mark(std::size_t index) const;

    /// The sum of all amounts so far, in units of 10^-written_scale, and the narrowest type that holds it.
    [[nodiscard]] const Wide& total() const { return total_; }
    [[nodiscard]] int written_scale() const { return scale_; }
    [[nodiscard]] Width width() const;

    /// Gives `use` these rows some thousands at a time, in the network's width or a greater one.
    void for_each_batch(Width width, std::size_t first, std::size_t end, const std::function<void(const Batch&)>& use,
                        Timing timing = Timing::time) const;

    /// How many rows are at or before `time`, and how many before it.
    [[nodiscard]] std::size_t count_through(Instant time) const;
    [[nodiscard]] std::size_t count_before(Instant time) const;

    /// In all chunks so far, dropped or not.
    [[nodiscard]] const Repeats& repeats() const { return repeats_; }

    /// Those that the chunk's rows have, from 0, in order.
    [[nodiscard]] std::vector<std::uint32_t> marks() const;

    /// Beside the dataset's.
    [[nodiscard]] std::size_t bytes() const;

    /// One more than the highest id in these rows.
    [[nodiscard]] std::size_t vertices_in(std::size_t first, std::size_t end) const;
    [[nodiscard]] std::size_t vertices() const { return name_of_vertex_.size(); }

    [[nodiscard]] std::string_view name(VertexId v) const { return data_->names().name(name_of_vertex_[v]); }
    [[nodiscard]] std::optional<VertexId> vertex(std::string_view name) const;

private:
    friend class NetworkBuilder;

    Network(const Dataset& data, NameId asset) : data_(&data), asset_(asset), scale_(data.written_scale()) {}

    template <class Quantity>
    void for_each_batch_of(std::size_t first, std::size_t end, const std::function<void(const Batch&)>& use,
                           Timing timing) const;

    [[nodiscard]] std::size_t count_while(const std::function<bool(Instant)>& is_early) const;
    [[nodiscard]] std::uint32_t mark_number(std::size_t index) const;

    const Dataset* data_;
    NameId asset_;
    Stretch stretch_;
    Column<NameId> name_of_vertex_;
    Column<std::uint32_t> vertex_of_name_; // Plus one, or 0, if it is the only network.
    tinprov::Names<NameId> few_vertices_;  // Or else this, as each may have few of the names.
    Wide total_;
    int scale_;
    std::int64_t time_shift_ = 0;
    Repeats repeats_;
};

} // namespace cli
