#pragma once

#include "base/instant.hpp"
#include "base/wide.hpp"
#include "input/batch.hpp"
#include "input/dataset.hpp"
#include "input/repeats.hpp"
#include "input/standings.hpp"

#include <tinprov/names.hpp>
#include <tinprov/origin.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

namespace cli {

/// A row without its quantity. One end of a leg is `tinprov::no_vertex`.
struct Contact {
    VertexId source;
    VertexId destination;
    Instant time;

    /// A leg's vertex, or a transfer's source.
    [[nodiscard]] VertexId account() const { return source == tinprov::no_vertex ? destination : source; }
};

/// One asset's vertices, and its interactions in the dataset's chunk: in order of time, and without those of zero
/// quantity. Vertices are numbered in order of first sight, so that "first seen" and "lower id" are one rule.
///
/// Where conversions link the assets, it has them all, and a vertex is one account's holding of one asset. Transfers in
/// transit have a vertex each. So several vertices may have one name, and are then *namesakes*. Those in transit that
/// also have one asset are *twins*.
///
/// It can only be read. A `NetworkBuilder` makes it.
class Network {
public:
    [[nodiscard]] const Dataset& dataset() const { return *data_; }
    [[nodiscard]] NameId asset_id() const { return asset_; }
    [[nodiscard]] bool links_assets() const { return data_->shape().links_assets; }

    /// The asset's name. Nothing if the input has no assets, or the network links them all.
    [[nodiscard]] std::optional<std::string_view> asset() const {
        return links_assets() ? std::nullopt : data_->asset_name(asset_);
    }
    [[nodiscard]] NameId asset_of(VertexId v) const { return links_assets() ? asset_of_vertex_[v] : asset_; }

    [[nodiscard]] std::size_t size() const { return stretch_.zeros - stretch_.first; }
    [[nodiscard]] std::size_t zero_rows() const { return stretch_.end - stretch_.zeros; }
    [[nodiscard]] Contact operator[](std::size_t index) const;
    [[nodiscard]] Ends ends(std::size_t index) const { return data_->rows_.ends[stretch_.first + index]; }
    [[nodiscard]] Wide quantity(std::size_t index) const;

    /// The same in a type that is at least of the network's width.
    template <class Quantity>
    [[nodiscard]] Quantity units(std::size_t index) const {
        return data_->rows_.amounts.units<Quantity>(stretch_.first + index);
    }

    /// Whether all its rows are transfers that a file has.
    [[nodiscard]] bool is_plain() const { return data_->shape().is_plain() && standings_.empty(); }

    /// The image of a `tinprov::Index<Fifo>` of its rows, if an index file has one.
    [[nodiscard]] std::span<const std::byte> stored_positions() const { return stored_positions_; }

    [[nodiscard]] RowKind kind(std::size_t index) const { return booking(index).kind; }

    /// Whether it is in no file.
    [[nodiscard]] bool is_added(std::size_t index) const {
        return kind(index) == RowKind::opening || kind(index) == RowKind::repayment;
    }

    /// Whether it is a leg, but not its transaction's first.
    [[nodiscard]] bool is_further_leg(std::size_t index) const {
        return booking(index).continues && is_leg(kind(index));
    }

    /// The rows of the transaction that starts here, or this transfer.
    [[nodiscard]] RowRange legs_at(std::size_t first) const;

    /// The first row from this one on before which tracking may stop: not within a transaction, nor before a repayment.
    [[nodiscard]] std::size_t whole_from(std::size_t index) const;

    /// The row after so many transfers and transactions from `first` on.
    [[nodiscard]] std::size_t row_after(std::size_t first, std::size_t count) const;

    /// A hash of a row that does not depend on the unit, the machine or the release.
    [[nodiscard]] std::uint64_t fingerprint(std::size_t index) const;

    /// The same with the row's other columns, if the dataset finds repeats.
    [[nodiscard]] std::uint64_t identity(std::size_t index) const;

    /// If the dataset was asked to keep places: the row's file and line, and those as "in.csv, line 7".
    [[nodiscard]] std::pair<std::string_view, std::size_t> file_and_line(std::size_t index) const;
    [[nodiscard]] std::string place(std::size_t index) const;
    [[nodiscard]] std::string place_text(Place place) const;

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
                        const Batching& how = {}) const;

    /// How many rows are at or before `time`, and how many before it.
    [[nodiscard]] std::size_t count_through(Instant time) const;
    [[nodiscard]] std::size_t count_before(Instant time) const;

    /// In all chunks so far, dropped or not.
    [[nodiscard]] const Repeats& repeats() const { return repeats_; }

    /// The marks that the chunk's rows have, from 0, in order.
    [[nodiscard]] std::vector<std::uint32_t> marks() const;

    /// The memory that it takes beside the dataset's.
    [[nodiscard]] std::size_t bytes() const;

    /// One more than the highest id in these rows.
    [[nodiscard]] std::size_t vertices_in(std::size_t first, std::size_t end) const;
    [[nodiscard]] std::size_t vertices() const { return name_of_vertex_.size(); }

    [[nodiscard]] std::string_view name(VertexId v) const { return without_twin(data_->names().name(name_id(v))); }
    [[nodiscard]] NameId name_id(VertexId v) const { return name_of_vertex_[v]; }
    [[nodiscard]] std::vector<VertexId> vertices_named(std::string_view name) const;

    /// The first vertex that has the name of this one, and the first that also has its asset.
    [[nodiscard]] VertexId first_namesake(VertexId v) const;
    [[nodiscard]] VertexId first_twin(VertexId v) const;

    /// Whether two vertices are both in transit.
    [[nodiscard]] bool are_twins(VertexId a, VertexId b) const {
        return a != b && std::max(a, b) != tinprov::no_vertex && first_twin(a) == first_twin(b);
    }

    /// Whether it is the twin that only receives again what another twin has received. It never holds anything.
    [[nodiscard]] bool is_turning(VertexId v) const {
        return !namesakes_.empty() && data_->names().name(name_id(v)) == turning_vertex;
    }

    /// What tells the vertex from its namesakes too, for `NetworkBuilder::add_saved_vertex`.
    [[nodiscard]] std::string key(VertexId v) const;

    /// Whether the input makes it terminal, as it does a statement's counterparty.
    [[nodiscard]] bool is_terminal(VertexId v) const {
        return data_->accounts().is_terminal(name_id(v)) || has_flag(terminals_, v);
    }
    [[nodiscard]] bool has_terminals() const { return !data_->accounts().terminals.empty() || !terminals_.empty(); }

    /// Of the accounts that may be overdrawn, or that have a running balance.
    [[nodiscard]] const Standings& standings() const { return standings_; }

private:
    friend class NetworkBuilder;

    template <class Quantity>
    class Batcher;

    static constexpr char asset_separator = '\xFE'; // In a key. No name has it, as it is not UTF-8.

    Network(const Dataset& data, NameId asset) : data_(&data), asset_(asset), scale_(data.written_scale()) {}

    [[nodiscard]] static std::string_view without_twin(std::string_view name) {
        return name.starts_with(transit_vertex) ? name.substr(0, name.find(twin_separator)) : name;
    }

    [[nodiscard]] Booking booking(std::size_t index) const {
        const Column<Booking>& bookings = data_->rows_.bookings;
        return bookings.size() == 0 ? Booking{} : bookings[stretch_.first + index];
    }

    [[nodiscard]] std::optional<VertexId> find(NameId name, NameId asset) const;
    [[nodiscard]] std::span<const VertexId> namesakes(VertexId v) const;
    [[nodiscard]] std::size_t count_while(const std::function<bool(Instant)>& is_early) const;
    [[nodiscard]] std::uint32_t mark_number(std::size_t index) const;

    const Dataset* data_;
    NameId asset_;
    Stretch stretch_;
    Column<NameId> name_of_vertex_;
    Column<std::uint32_t> vertex_of_name_;       // Plus one, or 0, if it is the only network.
    tinprov::Names<std::uint64_t> few_vertices_; // Or else this, as each may have few of the names.
    Column<NameId> asset_of_vertex_;             // If it links assets.
    std::unordered_map<NameId, std::vector<VertexId>>
        namesakes_;               // If it links assets, of every name. Otherwise only of transfers in transit.
    std::vector<bool> terminals_; // By vertex: beyond those that the dataset knows.
    Standings standings_;
    Wide total_;
    int scale_;
    std::int64_t time_shift_ = 0;
    Repeats repeats_;

    // From an index file.
    Column<RowIndex> first_rows_; // By vertex.
    std::span<const std::byte> stored_positions_;
};

} // namespace cli
