#include "input/network_builder.hpp"

#include "base/errors.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>

namespace cli {

VertexId NetworkBuilder::number(NameId name, NameId asset) {
    VertexId v = 0;
    if (data_->has_assets() || network_.links_assets()) {
        v = network_.few_vertices_.intern(holding_key(name, asset));
    } else {
        Column<std::uint32_t>& vertex_of_name = network_.vertex_of_name_;
        if (name >= vertex_of_name.size()) vertex_of_name.resize(data_->names().size());
        if (vertex_of_name[name] == 0) vertex_of_name[name] = static_cast<std::uint32_t>(network_.vertices() + 1);
        v = vertex_of_name[name] - 1;
    }
    if (v == network_.vertices()) add_vertex(name, asset);
    return v;
}

void NetworkBuilder::add_vertex(NameId name, NameId asset) {
    const auto v = static_cast<VertexId>(network_.vertices());
    network_.name_of_vertex_.push_back(name);
    if (network_.links_assets()) network_.asset_of_vertex_.push_back(asset);
    if (data_->shape().has_statements && network_.name(v) == transit_vertex)
        network_.namesakes_[data_->add_name(transit_vertex)].push_back(v);
    else if (network_.links_assets())
        network_.namesakes_[name].push_back(v);
}

void NetworkBuilder::add_opening(std::string_view name, std::string_view asset, const Wide& units) {
    add_to_total(units, data_->written_scale());
    opened_[number(data_->add_name(name), network_.links_assets() ? data_->add_asset(asset) : network_.asset_id())] +=
        units;
}

VertexId NetworkBuilder::add_saved_vertex(std::string_view key) {
    const std::size_t end = network_.links_assets() ? key.find(Network::asset_separator) : std::string_view::npos;
    const NameId asset = end == std::string_view::npos ? network_.asset_id() : data_->add_asset(key.substr(end + 1));
    const VertexId v = number(data_->add_name(key.substr(0, end)), asset);
    saved_vertices_ = network_.vertices();
    return v;
}

void NetworkBuilder::add_to_total(const Wide& units, int written_scale) {
    const int scale = data_->written_scale();
    if (const int finer = scale - std::exchange(network_.scale_, scale); finer > 0) {
        for (Wide* sum : {&network_.total_, &network_.repeats_.quantity}) *sum = times_power_of_ten(*sum, finer);
        for (auto& [v, quantity] : opened_) quantity = times_power_of_ten(quantity, finer);
        network_.standings_.start_from(network_.standings_.all_after(0), finer);
    }
    network_.total_ += times_power_of_ten(units, scale - written_scale);
}

void NetworkBuilder::take_rows(std::size_t tracked) {
    if (data_->networks_) return adopt(*data_->networks_);
    const NameId asset = network_.asset_id();
    network_.standings_.start_from(network_.standings_.all_after(tracked), 0);
    network_.stretch_ = asset < data_->stretches_.size() ? data_->stretches_[asset] : Stretch{};
    unlike_until_ = 0;
    number_rows();
    add_to_total(sum_of(network_.size()), data_->written_scale());
    if (data_->options_->finds_repeats() && data_->shape().is_plain()) // Or else they were found before assembling.
        count_repeats([this](std::size_t index) { return repeats_earlier_row(index); }, data_->options_->is_distinct);
    if (const std::vector<VertexId> debtors = named_debtors(); !debtors.empty())
        drop_if([&, sorted = std::set(debtors.begin(), debtors.end())](std::size_t index) {
            return network_[index].source == network_[index].destination && sorted.contains(network_[index].source);
        });
}

void NetworkBuilder::number_rows() {
    Rows& rows = data_->rows_;
    const bool has_own_assets = network_.links_assets() && rows.asset_of.size() > 0;
    const auto vertex_of = [this, &known = network_.vertex_of_name_](NameId name, NameId asset) {
        return name < known.size() && known[name] != 0 ? known[name] - 1 : number(name, asset);
    };
    for (std::size_t row = stretch().first; row < stretch().zeros; ++row) {
        const Ends& ahead = rows.ends[std::min(row + 16, stretch().zeros - 1)];
        for (const NameId name : {ahead.source, ahead.destination}) network_.vertex_of_name_.prefetch(name);
        const NameId asset = has_own_assets ? rows.asset_of[row] : network_.asset_id();
        Ends& ends = rows.ends[row];
        ends = {vertex_of(ends.source, asset), vertex_of(ends.destination, asset)};
        if (const RowKind kind = network_.kind(row - stretch().first); is_leg(kind))
            (is_input(kind) ? ends.destination : ends.source) = tinprov::no_vertex;
    }
}

/// The end of the rows from `first` on that have its time, if they are few and no two have the same ends. None of them
/// can then repeat another. Or else `first`, as for rows that the next chunk may go on with.
std::size_t NetworkBuilder::end_of_unlike_rows(std::size_t first) const {
    constexpr std::size_t few = 32;
    const Rows& rows = data_->rows_;
    const std::size_t start = stretch().first + first;
    const std::span ends = rows.ends.slice(start, std::min(few, network_.size() - first));
    const Instant time = rows.times[start];
    for (std::size_t i = 1; i < ends.size(); ++i) {
        if (rows.times[start + i] != time) return first + i;
        if (std::ranges::count(ends.first(i), ends[i]) > 0) break;
    }
    return first;
}

bool NetworkBuilder::repeats_earlier_row(std::size_t index) {
    if (index < unlike_until_) return false;
    if (const Instant time = data_->rows_.times[stretch().first + index];
        data_->has_times() && std::exchange(latest_time_, time) != time) {
        latest_rows_.clear();
        unlike_until_ = end_of_unlike_rows(index);
        if (index < unlike_until_) return false;
    }
    if (latest_rows_.size() % 1024 == 1023 && latest_rows_.bytes() > data_->spare_bytes()) throw OutOfRoom();
    return !latest_rows_.insert(network_.identity(index));
}

void NetworkBuilder::count_repeats(const std::function<bool(std::size_t index)>& is_repeat, bool drops) {
    const Column<std::uint32_t>& tags = data_->rows_.tags;
    bool follows_repeat = false;
    drop_if([&](std::size_t index) {
        const bool repeats = is_repeat(index);
        if (repeats) {
            const bool is_its_fee = follows_repeat && tags.size() > 0 && tags[stretch().first + index] == Rows::fee_tag;
            network_.repeats_.rows += is_its_fee ? 0 : 1;
            network_.repeats_.quantity += network_.quantity(index);
        }
        follows_repeat = repeats;
        return repeats && drops;
    });
}

/// A transaction goes or stays as its first leg does.
void NetworkBuilder::drop_if(const std::function<bool(std::size_t index)>& is_dropped) {
    std::size_t kept = stretch().first;
    bool goes = false;
    for (std::size_t index = 0, row = stretch().first; index < network_.size(); ++index, ++row) {
        if (!network_.booking(index).continues || goes) goes = is_dropped(index) || network_.booking(index).continues;
        if (goes)
            network_.total_ -= network_.quantity(index);
        else if (kept++ != row)
            data_->rows_.copy_row(row, kept - 1);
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
