#pragma once

#include "base/amount.hpp"
#include "base/instant.hpp"
#include "input/batch.hpp"
#include "input/dataset.hpp"
#include "input/table/hash_set.hpp"

#include <tinprov/names.hpp>
#include <tinprov/origin.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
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
class Network {
public:
    /// It has no rows yet. There is one for each asset.
    Network(Dataset& data, NameId asset) : data_(&data), asset_(asset), scale_(data.written_scale()) {}

    /// Numbers a vertex that has an opening balance, or is in a saved state.
    VertexId add_vertex(std::string_view name) { return number(data_->add_name(name)); }

    /// Makes `width` allow for this many more units of 10^-scale.
    void add_to_total(const Wide& units, int written_scale);

    /// Once for each chunk: it renumbers the rows in place, and with --distinct drops the repeats.
    void take_rows();

    /// Drops the first rows.
    void pass_over(std::size_t count);

    /// Drops any rows, and counts them as repeats. `is_dropped` may read its row and those after it.
    void drop_repeats(const std::function<bool(std::size_t index)>& is_dropped) { count_repeats(is_dropped, true); }

    /// For rows that have only their numbers as times.
    void shift_times(std::int64_t shift) { time_shift_ = shift; }

    [[nodiscard]] const Dataset& dataset() const { return *data_; }
    [[nodiscard]] std::optional<std::string_view> asset() const { return data_->asset_name(asset_); }

    [[nodiscard]] std::size_t size() const { return stretch_.zeros - stretch_.first; }
    [[nodiscard]] std::size_t zero_rows() const { return stretch_.end - stretch_.zeros; }
    [[nodiscard]] Contact operator[](std::size_t index) const;
    [[nodiscard]] Wide quantity(std::size_t index) const;

    /// A hash of a row that does not depend on the unit, the machine or the release.
    [[nodiscard]] std::uint64_t fingerprint(std::size_t index) const;

    /// The same with the row's other columns, if the dataset finds repeats.
    [[nodiscard]] std::uint64_t identity(std::size_t index) const;

    /// "in.csv, line 7", if the dataset was asked to keep places.
    [[nodiscard]] std::string place(std::size_t index) const;

    /// The sum of all amounts so far, in units of 10^-written_scale, and the narrowest type that holds it.
    [[nodiscard]] const Wide& total() const { return total_; }
    [[nodiscard]] int written_scale() const { return scale_; }
    [[nodiscard]] Width width() const;

    /// Gives `use` these rows some thousands at a time, in the network's width or a greater one.
    void for_each_batch(Width width, std::size_t first, std::size_t end,
                        const std::function<void(const Batch&)>& use) const;

    /// Lets the system have the memory of the first `count` rows, which must not be read again.
    void give_up(std::size_t count);

    /// How many rows are at or before `time`.
    [[nodiscard]] std::size_t count_through(Instant time) const;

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
    template <class Quantity>
    void for_each_batch_of(std::size_t first, std::size_t end, const std::function<void(const Batch&)>& use) const;

    VertexId number(NameId name);
    void count_repeats(const std::function<bool(std::size_t index)>& is_repeat, bool drops);
    [[nodiscard]] bool repeats_earlier_row(std::size_t index);
    [[nodiscard]] std::uint32_t mark_number(std::size_t index) const;
    [[nodiscard]] Wide sum_of(std::size_t count) const;

    Dataset* data_;
    NameId asset_;
    Stretch stretch_;
    Column<NameId> name_of_vertex_;
    Column<std::uint32_t> vertex_of_name_; // Plus one, or 0, if it is the only network.
    tinprov::Names<NameId> few_vertices_;  // Or else this, as each may have few of the names.
    Wide total_;
    int scale_;
    std::int64_t time_shift_ = 0;
    Repeats repeats_;
    Instant latest_time_{};
    HashSet latest_rows_; // Equal rows have equal times, so only those at that time can be repeated.
};

} // namespace cli
