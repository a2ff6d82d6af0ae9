#pragma once

#include "input/dataset.hpp"
#include "input/network.hpp"
#include "input/table/hash_set.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string_view>

namespace cli {

/// Makes one asset's `Network` of each chunk of a dataset: it numbers the vertices, adds up the amounts and finds the
/// repeats. There is one for each asset.
class NetworkBuilder {
public:
    NetworkBuilder(Dataset& data, NameId asset) : data_(&data), network_(data, asset) {}

    [[nodiscard]] const Network& network() const { return network_; }

    /// Numbers a vertex that has an opening balance, or is in a saved state.
    VertexId add_vertex(std::string_view name) { return number(data_->add_name(name)); }

    /// Makes the network's width allow for this many more units of 10^-written_scale.
    void add_to_total(const Wide& units, int written_scale);

    /// Once for each chunk. With --distinct it drops the repeats.
    void take_rows();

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
    VertexId number(NameId name);
    void count_repeats(const std::function<bool(std::size_t index)>& is_repeat, bool drops);
    [[nodiscard]] bool repeats_earlier_row(std::size_t index);
    [[nodiscard]] Wide sum_of(std::size_t count) const;

    Dataset* data_;
    Network network_;
    Instant latest_time_{};
    HashSet latest_rows_; // Equal rows have equal times, so only those at that time can be repeated.
};

} // namespace cli
