#include "input/network_builder.hpp"

#include "base/errors.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace cli {

VertexId NetworkBuilder::number(NameId name) {
    VertexId v = 0;
    if (data_->has_assets()) {
        v = network_.few_vertices_.intern(name);
    } else {
        Column<std::uint32_t>& vertex_of_name = network_.vertex_of_name_;
        if (name >= vertex_of_name.size()) vertex_of_name.resize(data_->names().size());
        if (vertex_of_name[name] == 0) vertex_of_name[name] = static_cast<std::uint32_t>(network_.vertices() + 1);
        v = vertex_of_name[name] - 1;
    }
    if (v == network_.vertices()) network_.name_of_vertex_.push_back(name);
    return v;
}

void NetworkBuilder::add_to_total(const Wide& units, int written_scale) {
    const int scale = data_->written_scale();
    for (Wide* sum : {&network_.total_, &network_.repeats_.quantity})
        *sum = times_power_of_ten(*sum, scale - network_.scale_);
    network_.scale_ = scale;
    network_.total_ += times_power_of_ten(units, scale - written_scale);
}

void NetworkBuilder::take_rows() {
    const NameId asset = network_.asset_id();
    network_.stretch_ = asset < data_->stretches_.size() ? data_->stretches_[asset] : Stretch{};
    Column<Ends>& all = data_->rows_.ends;
    for (std::size_t row = stretch().first; row < stretch().zeros; ++row) {
        const Ends& ahead = all[std::min(row + 16, stretch().zeros - 1)];
        for (const NameId name : {ahead.source, ahead.destination}) network_.vertex_of_name_.prefetch(name);
        all[row] = {number(all[row].source), number(all[row].destination)};
    }
    add_to_total(sum_of(network_.size()), data_->written_scale());
    if (data_->options_->finds_repeats())
        count_repeats([this](std::size_t index) { return repeats_earlier_row(index); }, data_->options_->is_distinct);
}

bool NetworkBuilder::repeats_earlier_row(std::size_t index) {
    const Times& times = data_->rows_.times;
    if (const std::size_t row = stretch().first + index; data_->has_times()) {
        if (std::exchange(latest_time_, times[row]) != times[row]) latest_rows_.clear();
        if (latest_rows_.size() == 0 && index + 1 < network_.size() && times[row + 1] != times[row]) return false;
    }
    if (latest_rows_.size() % 1024 == 1023 && latest_rows_.bytes() > data_->spare_bytes()) throw OutOfRoom();
    return !latest_rows_.insert(network_.identity(index));
}

void NetworkBuilder::count_repeats(const std::function<bool(std::size_t index)>& is_repeat, bool drops) {
    Rows& rows = data_->rows_;
    std::size_t kept = stretch().first;
    bool follows_repeat = false;
    for (std::size_t index = 0, row = stretch().first; index < network_.size(); ++index, ++row) {
        const bool repeats = is_repeat(index);
        if (repeats) {
            const bool is_its_fee = follows_repeat && rows.tags.size() > 0 && rows.tags[row] == Rows::fee_tag;
            network_.repeats_.rows += is_its_fee ? 0 : 1;
            network_.repeats_.quantity += network_.quantity(index);
        }
        follows_repeat = repeats;
        if (repeats && drops)
            network_.total_ -= network_.quantity(index);
        else if (kept++ != row)
            rows.copy_row(row, kept - 1);
    }
    network_.stretch_ = {stretch().first, kept, kept + network_.zero_rows()};
}

void NetworkBuilder::pass_over(std::size_t count) {
    network_.total_ -= sum_of(count);
    network_.stretch_.first += count;
}

Wide NetworkBuilder::sum_of(std::size_t count) const {
    Wide sum;
    for (unsigned shift = 0; const auto& word : data_->rows_.amounts.words()) {
        const std::uint64_t* const first = word.begin() + stretch().first;
        sum += Wide(std::accumulate(first, first + count, Uint128{0})) << shift;
        shift += 64;
    }
    return sum;
}

} // namespace cli
