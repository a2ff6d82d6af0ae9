#pragma once

#include "input/dataset.hpp"
#include "input/network.hpp"
#include "input/table/hash_set.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <string_view>
#include <vector>

namespace cli {

class AccountFollower;
struct AddedRow;

/// Makes one asset's `Network` of each chunk of a dataset: it numbers the vertices, adds up the amounts and finds the
/// repeats. There is one for each asset.
class NetworkBuilder {
public:
    NetworkBuilder(Dataset& data, NameId asset) : data_(&data), network_(data, asset) {}

    [[nodiscard]] const Network& network() const { return network_; }

    /// Numbers a vertex that has an opening balance, in the dataset's unit.
    void add_opening(std::string_view name, std::string_view asset, const Wide& units);

    // For a saved state, before any rows. A key is a `Network::key`.
    VertexId add_saved_vertex(std::string_view key);
    void make_terminal(VertexId v) { set_flag(network_.terminals_, v); }
    void go_on_from(const Standings::ByAccount& standings, int written_scale) {
        network_.standings_.start_from(standings, network_.scale_ - written_scale);
    }

    /// Makes the network's width allow for this many more units of 10^-written_scale.
    void add_to_total(const Wide& units, int written_scale);

    /// Once for each chunk, given how many rows of the last were tracked. With --distinct it drops the repeats.
    void take_rows(std::size_t tracked);

    /// Last for each chunk: adds openings and repayments. `repeats_state` says that the input has begun with rows that
    /// a saved state has. Throws `InputError` or `OutOfRoom`.
    void add_rows(bool repeats_state);

    /// After `take_rows`, for an index file: adds the network's vertices to `all`, and describes the rest of it.
    void store(StoredNetworks& all) const;

    /// Drops the first rows.
    void pass_over(std::size_t count);

    /// Drops any rows, and counts them as repeats. `is_dropped` may read its row and those after it.
    void drop_repeats(const std::function<bool(std::size_t index)>& is_dropped) { count_repeats(is_dropped, true); }

    /// For rows that have only their numbers as times.
    void shift_times(std::int64_t shift) { network_.time_shift_ = shift; }

    /// Lets the system have the memory of the first `count` rows, which must not be read again.
    void discard(std::size_t count) { data_->rows_.discard({stretch().first, stretch().first + count}); }

    /// Beside the network's.
    [[nodiscard]] std::size_t bytes() const { return latest_rows_.bytes(); }

private:
    [[nodiscard]] const Stretch& stretch() const { return network_.stretch_; }
    VertexId number(NameId name, NameId asset);
    void add_vertex(NameId name, NameId asset);
    void number_rows();
    void adopt(const StoredNetworks& all);
    void drop_if(const std::function<bool(std::size_t index)>& is_dropped);
    void count_repeats(const std::function<bool(std::size_t index)>& is_repeat, bool drops);
    [[nodiscard]] std::size_t end_of_unlike_rows(std::size_t first) const;
    [[nodiscard]] bool repeats_earlier_row(std::size_t index);
    [[nodiscard]] Wide sum_of(std::size_t count) const;

    [[nodiscard]] bool open(const StatedOpening& opening, bool repeats_state, AccountFollower& follower);
    [[nodiscard]] std::vector<VertexId> named_debtors() const;
    void insert(std::span<const AddedRow> added);
    void overwrite(std::size_t index, const AddedRow& row);

    Dataset* data_;
    Network network_;
    Instant latest_time_{};
    HashSet latest_rows_;          // Equal rows have equal times, so only those at that time can be repeated.
    std::size_t unlike_until_ = 0; // The chunk's rows before this one need no more looking at.

    std::size_t saved_vertices_ = 0;
    std::map<VertexId, Wide> opened_; // By --opening, in the network's unit.
    std::size_t openings_seen_ = 0;   // Of those that the statements show.
    std::vector<StatedOpening> waiting_openings_;
};

} // namespace cli
